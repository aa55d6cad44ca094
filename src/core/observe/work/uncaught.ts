import { threadGlobal } from '../../base/node'
import { prototypeOf, read } from '../../base/values'

export type UncaughtEvent = 'uncaughtException' | 'unhandledRejection'

type Emit = (this: unknown, event: string | symbol, ...args: unknown[]) => boolean

/**
 * Offers each uncaught error to `claim` before any listener sees it, until the returned function is called.
 * A listener of our own would not do: Jest's would still fire, and Vitest's goes quiet beside another.
 */
export function interceptUncaught(claim: (event: UncaughtEvent, args: unknown[]) => boolean): () => void {
  const realProcess = threadGlobal().process as { emit?: Emit }
  const inherited = Object.hasOwn(realProcess, 'emit') ? undefined : realProcess.emit
  const wrappedBy = new WeakMap<Emit, Emit>()
  let active = true

  function wrap(emit: Emit): Emit {
    // A library may keep this wrapper after the check, when it only passes events on.
    const wrapper: Emit = function (event, ...args) {
      const isUncaught = event === 'uncaughtException' || event === 'unhandledRejection'
      return (active && isUncaught && claim(event, args)) || emit.call(this, event, ...args)
    }
    wrappedBy.set(wrapper, emit)
    return wrapper
  }

  // An accessor, so that we stay in front when a library such as signal-exit assigns its own.
  let current = wrap(realProcess.emit as Emit)
  // Jest copies it to the `process` of a later file, which is none of our business.
  function get(this: object): Emit | undefined {
    return this === realProcess ? current : (read(prototypeOf(realProcess), 'emit') as Emit)
  }
  function set(this: object, emit: Emit): void {
    if (this === realProcess) current = wrappedBy.has(emit) ? emit : wrap(emit)
    else Object.defineProperty(this, 'emit', { value: emit, writable: true })
  }
  Object.defineProperty(realProcess, 'emit', { configurable: true, enumerable: true, get, set })

  return () => {
    active = false
    if (Object.getOwnPropertyDescriptor(realProcess, 'emit')?.get !== get) return
    delete realProcess.emit
    const emit = wrappedBy.get(current)
    if (emit !== inherited) realProcess.emit = emit
  }
}

import { Object, Reflect } from '../../core/base/intrinsics'
import { patch, type Undo } from '../../core/base/patch'
import { prototypeOf, read } from '../../core/base/values'

export type UncaughtEvent = 'uncaughtException' | 'unhandledRejection'

type Emit = (this: unknown, event: string | symbol, ...args: unknown[]) => boolean

/**
 * Offers each uncaught error to `claim` before any listener sees it, until the returned function is called.
 * A listener of our own would not do: Jest's would still fire, and Vitest's goes quiet beside another.
 */
export function interceptUncaught(
  realProcess: object,
  claim: (event: UncaughtEvent, args: unknown[]) => boolean,
): Undo {
  const original = Reflect.get(realProcess, 'emit') as Emit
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

  // The patch is an accessor, so that we stay in front when a library such as signal-exit assigns its own emit.
  let current = wrap(original)
  // Jest copies the accessor to the `process` of a later file, where it has to act as a plain property.
  function get(this: object): Emit | undefined {
    return this === realProcess ? current : (read(prototypeOf(realProcess), 'emit') as Emit)
  }
  function set(this: object, emit: Emit): void {
    if (this === realProcess) current = wrappedBy.has(emit) ? emit : wrap(emit)
    else Object.defineProperty(this, 'emit', { value: emit, writable: true })
  }
  const undo = patch('process.emit', realProcess, 'emit', { configurable: true, enumerable: true, get, set })

  return () => {
    active = false
    if (Object.getOwnPropertyDescriptor(realProcess, 'emit')?.get !== get) return
    undo()
    // What a library has assigned in the meantime stays.
    const assigned = wrappedBy.get(current)
    if (assigned !== original) Reflect.set(realProcess, 'emit', assigned)
  }
}

import { builtin } from '../../base/node'

type Emit = (this: unknown, event: string | symbol, ...args: unknown[]) => boolean

/**
 * Offers each uncaught error to `claim` before any listener sees it, until the returned function is called.
 * A listener of our own would not do: Jest's would still fire, and Vitest's goes quiet beside another.
 */
export function interceptUncaught(claim: (error: unknown, rejected?: object) => boolean): () => void {
  // Jest hands the tests a copy of `process`.
  const realProcess = builtin('vm')?.runInThisContext('process') as { emit?: Emit }
  const hadOwnEmit = Object.hasOwn(realProcess, 'emit')
  const emit = realProcess.emit as Emit
  let active = true

  const intercept: Emit = function (event, ...args) {
    if (active && event === 'uncaughtException' && claim(args[0])) return true
    if (active && event === 'unhandledRejection' && claim(args[0], args[1] as object)) return true
    return emit.call(this, event, ...args)
  }
  realProcess.emit = intercept

  return () => {
    active = false
    // Whoever wrapped `emit` after us still calls ours, which now only passes events on.
    if (realProcess.emit !== intercept) return
    if (hadOwnEmit) realProcess.emit = emit
    else delete realProcess.emit
  }
}

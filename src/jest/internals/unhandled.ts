// How Jest treats unhandled exceptions when there is no guard.
import { type CircusEvent, onCircusEvent } from './events'

export const JEST = {
  hasSandboxes: true,
  lateWorkMessage: /has been torn down|Cannot log after tests are done/,
  listener: /^(?:uncaught|(?:uncaughtException|unhandledRejection)Listener)$/,
  yieldsToListeners: false,
  // Its reporter sets a timer to flush what a test writes to stdout.
  files: /[\\/]node_modules[\\/]@jest[\\/]reporters[\\/]/,
  alwaysSetsTimers: false,
}

/**
 * Jest 30 ignores a rejection that gets its handler before the running test function or hook ends. The
 * returned function watches one promise for that. Jest 29 has no such events.
 */
export function watchLateHandlers(): (promise: object, test: unknown) => () => boolean {
  const waiting = new Map<object, unknown>()
  const handledInTime = new WeakSet<object>()

  function onEvent({ name, promise, test }: CircusEvent): void {
    if (name === 'error_handled' && waiting.has(promise)) handledInTime.add(promise)
    if (!/_(?:success|failure)$/.test(name)) return
    for (const [rejected, owner] of waiting) if (!test?.concurrent || test === owner) waiting.delete(rejected)
  }
  onCircusEvent(onEvent)

  return (promise, test) => {
    waiting.set(promise, test)
    return () => handledInTime.has(promise)
  }
}

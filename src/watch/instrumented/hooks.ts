// The contract between the plugin, which inserts calls, and the guard, which answers them.
import type { SettleHandlers } from '../work/work'

export const HOOKS_GLOBAL = '__expectNoThrow__'

/** Raise it with each change of the hooks, so that no cache serves code that calls the earlier ones. */
export const HOOKS_VERSION = 2

export interface Hooks {
  /**
   * An exception is leaving a function or a `try` block. `wasPolled` is what `isPolled` said as that began, and
   * `caughtIn` is where the block's `catch` stands.
   */
  caught(exception: unknown, wasPolled?: boolean, caughtIn?: string): void
  /** It comes before `caught`, and is there only while the debugger would pause at the rethrow. */
  beforeRethrow?: ((exception: unknown) => void) | undefined
  /** An async function begins. After its first `await`, the stack no longer shows who called it. */
  isPolled(): boolean
  /** An async function returns this value, which may be a promise that rejects. */
  returned(value: unknown, wasPolled: boolean): void
  /** User code has made or is throwing this value, so it is no new crash. Returns its argument. */
  made(error: unknown): unknown
  /** `Promise.allSettled` or its like is about to take these promises. Returns its argument. */
  combined(promises: unknown): unknown
  /** Returns a rejection handler that reports the exception and then calls `handler`. */
  handler(handler: unknown): unknown
  /** Returns the handlers for an `import()`, since no `try` can stand around the top of a module. */
  importHandlers(): SettleHandlers
}

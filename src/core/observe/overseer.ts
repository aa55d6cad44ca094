import { shared } from '../base/shared'
import type { TestOwner } from './work/origin'
import type { UncaughtEvent } from './work/uncaught'

/** An exception that is on its way to no caller, and that no check has taken. */
export interface Stray {
  exception: unknown
  route: UncaughtEvent | 'window' | 'exit'
  /** The test that started the work which it comes from. */
  test: TestOwner | undefined
  /** What the listeners on `process` are to get. */
  args?: unknown[]
  /** Whether the application has cancelled the window's event. */
  isCancelled?: () => boolean
}

/** What the guard adds to the checks' watch over `process` and the window. */
export interface Overseer {
  /** The test that started the work which is running, or has just thrown `exception`. */
  testOfWork(exception?: unknown): TestOwner | undefined
  /** The running test, unless there are none or several. */
  soleTest(): TestOwner | undefined
  /** Takes it in the runner's place. */
  take(stray: Stray): void
  /** A check or the window has got this exception, so no `catch` hides it. */
  leave(exception: unknown): void
  /** Takes the error of a check of `test` that nobody awaited. */
  takeLost(error: unknown, test: TestOwner): void
}

export const oversight = shared<{
  overseer?: Overseer | undefined
  /** Once the guard has left its file, it may change the arguments of what goes on to the runner. */
  onLate?: ((event: UncaughtEvent, args: unknown[]) => void) | undefined
}>('oversight', () => ({}))

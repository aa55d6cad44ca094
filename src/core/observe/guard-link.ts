// The checks and the guard watch the same `process` and the same window. What no check takes goes on to the
// handlers here, which the guard's sources set. So the plain setup line loads none of the guard.
import type { Undo } from '../base/patch'
import { shared } from '../base/shared'
import type { TestOwner } from './work/origin'
import type { UncaughtEvent } from './work/uncaught'

/** What a check needs from the guard of its file. */
export interface ActiveGuard {
  /** The test that started the work which is running, or has just thrown `exception`. */
  starterOf(exception?: unknown): TestOwner | undefined
  /** The running test, unless there are none or several. */
  soleTest(): TestOwner | undefined
  /** A check or the window has got this exception, so no `catch` hides it. */
  markHandled(exception: unknown): void
  /** Takes the error of a check of `test` that nobody awaited. */
  takeUnawaited(error: unknown, test: TestOwner): void
}

interface GuardLink {
  guard?: ActiveGuard | undefined
  /** It may change `args`. If it returns true, no listener on `process` hears the event. */
  onUncaught?: ((event: UncaughtEvent, args: unknown[], test: TestOwner | undefined) => boolean) | undefined
  onWindowError?: ((exception: unknown, isCancelled: () => boolean) => void) | undefined
  onExit?: ((exception: unknown) => void) | undefined
}

export const guardLink = shared<GuardLink>('guard-link', () => ({}))

/** Fills one field of the link, until the returned function is called. */
export function link<Key extends keyof GuardLink>(key: Key, value: GuardLink[Key]): Undo {
  guardLink[key] = value
  return () => {
    if (guardLink[key] === value) guardLink[key] = undefined
  }
}

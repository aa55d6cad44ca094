// Who is waiting for exceptions. The sources know the checks and the guard only by these interfaces.
import { shared } from '../core/base/shared'
import type { Recorded } from './history'
import type { Sighting } from './sighting'
import { type CheckOwner, openCheckOf, type Origin, type TestOwner } from './work/origin'

/** Which of the exceptions that something catches a subscriber wants. */
export type CaughtScope = 'crashes' | 'all' | undefined

export interface Subscriber {
  readonly caughtScope: CaughtScope
  /** Whether it wants those from the debugger, which is slow, and not only from instrumented code. */
  readonly wantsDebugger: boolean
  /** Whether it wants the exceptions that are handed to `console.error`. */
  readonly countsLogged: boolean
  take(sighting: Recorded): void
  /** The debugger has paused, and described this many frames. That is what an exception costs. */
  countPause(frames: number): void
}

export interface CheckSubscriber extends Subscriber {
  /** Whether it wants the exceptions that the window reports. */
  readonly countsReported: boolean
  readonly isSmokeTest: boolean
  /** Whether it asks for all exceptions only to find the one behind a failed result. */
  readonly onlyExplains: boolean
  /** Whether its function has returned or thrown, and its promise has settled. */
  readonly functionEnded: boolean
  /** The test that makes the check, if the guard is there to know it. */
  readonly test: TestOwner | undefined
  /** The check whose function has made this one, if that is known. */
  readonly outer: CheckSubscriber | undefined
  /** The owner of the work that its function starts, if it watches that work. */
  readonly work: CheckOwner | undefined
}

export interface GuardSubscriber extends Subscriber {
  /** The running tests. The list is replaced and never changed, so it can be kept. */
  readonly running: readonly TestOwner[]
  /** Something may catch this exception. It can explain a test that turns red, even if the guard has not asked for it. */
  keep(sighting: Sighting): void
  /** User code is throwing an exception with this message. It need not be one that the guard has asked for. */
  noteThrow(message: string): void
}

export const subscribers = shared('subscribers', () => ({
  /** The checks that have begun and not ended. */
  checks: [] as CheckSubscriber[],
  /** The checks whose function is on the stack, innermost last. */
  checksOnStack: [] as CheckSubscriber[],
  /** There is no guard while a file loads, nor in a file that is not guarded. */
  guard: undefined as GuardSubscriber | undefined,
}))

export const hasSubscribers = (): boolean => subscribers.checks.length > 0 || subscribers.guard !== undefined

/** The running test, unless there are none or several. */
export function soleRunningTest(running = subscribers.guard?.running): TestOwner | undefined {
  return running?.length === 1 ? running[0] : undefined
}

/** The open check whose function has started the work of `origin`. */
export function starterOf(origin: Origin | undefined): CheckSubscriber | undefined {
  const owner = openCheckOf(origin)
  return owner && subscribers.checks.find(({ work }) => work === owner)
}

/** The open smoke test, unless there are none or several. */
export function soleSmokeTest(): CheckSubscriber | undefined {
  const open = subscribers.checks.filter(({ isSmokeTest }) => isSmokeTest)
  return open.length === 1 ? open[0] : undefined
}

/** An async callback of a poller is known only by who called it before its `await`. Tracing that slows async code down. */
export const tracesAwaits = (): boolean => subscribers.guard?.caughtScope === 'all'

type ThrowSource = 'inspector' | 'plugin'

const scopeOf = (one: Subscriber | undefined, source: ThrowSource): CaughtScope =>
  source === 'plugin' || one?.wantsDebugger ? one?.caughtScope : undefined

function widestScope(source: ThrowSource, checks: CheckSubscriber[], widest?: CaughtScope): CaughtScope {
  for (const check of checks) if (widest !== 'all') widest = scopeOf(check, source) ?? widest
  return widest
}

/** The widest `caughtScope` of those who listen to a source. It need not look closely at what is outside that. */
export const wantedScope = (source: ThrowSource): CaughtScope =>
  widestScope(source, subscribers.checks, scopeOf(subscribers.guard, source))

export const checksWantAll = (source: ThrowSource, checks = subscribers.checks): boolean =>
  widestScope(source, checks) === 'all'

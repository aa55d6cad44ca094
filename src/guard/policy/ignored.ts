// Every reason for which an exception turns nothing red. The guard only adds: it may guess about an exception that
// something has caught, but never about one that the runner would have reported.
import type { TestOwner } from '../../watch/work/origin'
import type { Finding } from './finding'

/** The moments at which the guard looks for a reason, in the order in which they come. */
export type Moment = 'seen' | 'test ends' | 'failure was expected' | 'retry' | 'report'

/** What a reason may ask beyond the finding itself. */
export interface Context {
  /** The blamed test. */
  test: TestOwner
  originsAreCertain: boolean
  /** Whether it, or a crash on the same line, has got to a check or a listener, or has gone unhandled. */
  wasPassedOn?(finding: Finding): boolean
  isAllowed?(finding: Finding): boolean
  isDuplicate?(finding: Finding): boolean
}

type Row = [
  moment: Moment,
  reason: string,
  applies: (finding: Finding, context: Context) => boolean | undefined,
]

/** A listener that stays after its test merely logs, and hides nothing. */
const isHeardByTest = ({ heardBy = [], isLate }: Finding, { test }: Context): boolean =>
  heardBy.some(({ addedBy, isOnce }) => addedBy === test && (isOnce || !isLate))

/** Nothing links a rejection to the assertion that awaits it, so the whole test is excused. */
const assertsRejection = ({ atThrow, period }: Finding): boolean => atThrow && period.asserted === 'rejection'

const assertsThrow = ({ route, period }: Finding): boolean => route === 'crash' && period.asserted === 'throw'

/**
 * A retry runs the test's work again, so it erases what an earlier attempt was red for by that work. Where origins
 * are not certain, it erases only what something had caught, which the runner would not have reported.
 */
const isRunAgain = ({ isReported, isStartedByTest, atThrow }: Finding, context: Context): boolean =>
  Boolean(isReported && (context.originsAreCertain ? isStartedByTest : atThrow))

// prettier-ignore
const REASONS: Row[] = [
  ['seen', "a library's probe expects it", ({ expectedBy }) => expectedBy === 'probe'],
  ['seen', "a library's poller expects it", ({ expectedBy }) => expectedBy === 'poller'],
  ['seen', "a framework's error handler has got it", ({ expectedBy }) => expectedBy === 'error handler'],
  ['seen', 'the framework hands it to the test', one => one.goesToRunningTest && !one.isLate],
  ['seen', 'the test emitted it, and a listener heard it', one => one.isEmittedByHand && Boolean(one.heardBy?.length)],
  ['seen', 'a listener of the test heard it', isHeardByTest],
  ['test ends', 'it was cancelled or handled in time', one => one.isCancelled?.()],
  ['test ends', 'it was thrown under an assertion that expects a throw', one => one.atThrow && one.isAsserted],
  ['test ends', 'the test asserts a rejection', assertsRejection],
  ['test ends', 'the test asserts a throw', assertsThrow],
  ['test ends', 'it went on to a check, a listener or another source', (one, context) => context.wasPassedOn?.(one)],
  ['test ends', 'an allowance names it', (one, context) => context.isAllowed?.(one)],
  ['failure was expected', 'the test is expected to fail', () => true],
  ['retry', 'the test was retried', isRunAgain],
  ['report', 'another error says the same', (one, context) => context.isDuplicate?.(one)],
]

/** The first reason to ignore `finding` at this moment, if there is one. */
export const reasonToIgnore = (moment: Moment, finding: Finding, context: Context): string | undefined =>
  REASONS.find(([when, , applies]) => when === moment && applies(finding, context))?.[1]

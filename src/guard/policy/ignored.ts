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
  strict: boolean
  isMadeInTestFile(exception: unknown): boolean
  /** Whether an assertion names it, or a crash with the same line and message. */
  isNamed?(finding: Finding): boolean
  isRepeatedLog?(finding: Finding): boolean
  /** Whether it, or a crash on the same line, has got to a check or a listener, or has gone unhandled. */
  wasPassedOn?(finding: Finding): boolean
  isAllowed?(finding: Finding): boolean
  isInBaseline?(finding: Finding): boolean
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

/** Most likely the test means a TypeError beside its assertion. No test means a typo without saying so. */
const isMeantCrash = ({ route, isTypo, period }: Finding, { strict }: Context): boolean =>
  route === 'crash' && !strict && !isTypo && period.assertions.length > 0

/** An exit or a failed assertion. Nothing links it to the assertion that awaits a rejection, so any in the test will do. */
const isMeantThrow = ({ route, underAssertion, period }: Finding): boolean =>
  (route === 'exit' || route === 'assertion') &&
  (underAssertion !== undefined || period.assertions.some(({ expects }) => expects === 'rejection'))

/** User code that logs an exception has handled it. So has a test that has made it, or that mocks the console. */
const isMeantLog = (one: Finding, context: Context): boolean =>
  one.route === 'logged' &&
  Boolean(one.isLoggedByUserCode || one.isConsoleMocked || context.isMadeInTestFile(one.exception))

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
  ['seen', 'the test or user code has dealt with what is logged', isMeantLog],
  ['test ends', 'it was cancelled or handled in time', one => one.isCancelled?.()],
  ['test ends', 'an assertion receives it and names it', (one, context) => context.isNamed?.(one)],
  ['test ends', 'the test asserts a throw or a rejection', isMeantCrash],
  ['test ends', 'it was thrown for an assertion that expects that', isMeantThrow],
  ['test ends', 'it is logged, and also asserted or seen otherwise', (one, context) => context.isRepeatedLog?.(one)],
  ['test ends', 'it went on to a check, a listener or another source', (one, context) => context.wasPassedOn?.(one)],
  ['test ends', 'an allowance names it', (one, context) => context.isAllowed?.(one)],
  ['test ends', 'the baseline holds it back', (one, context) => context.isInBaseline?.(one)],
  ['failure was expected', 'the test is expected to fail', () => true],
  ['retry', 'the test was retried', isRunAgain],
  ['report', 'another error says the same', (one, context) => context.isDuplicate?.(one)],
]

/** The first reason to ignore `finding` at this moment, if there is one. */
export const reasonToIgnore = (moment: Moment, finding: Finding, context: Context): string | undefined =>
  REASONS.find(([when, , applies]) => when === moment && applies(finding, context))?.[1]

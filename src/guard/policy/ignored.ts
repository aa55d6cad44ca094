// Every reason for which an exception turns nothing red. The guard only adds: it may guess about an exception that
// something has caught, but never about one that the runner would have reported.
import { isEscape } from '../../watch/sighting'
import type { TestOwner } from '../../watch/work/origin'
import type { Finding } from './finding'

/** The moments at which the guard looks for a reason, in the order in which they come. */
export type Moment = 'seen' | 'test ends' | 'excused' | 'failure was expected' | 'retry' | 'report'

/** What a reason may ask beyond the finding itself. */
export interface Context {
  /** The blamed test. */
  test: TestOwner
  originsAreCertain: boolean
  strict: boolean
  isMadeInTestFile(exception: unknown): boolean
  /** The crashes that an assertion names, and those with the same line and message. */
  named?: Set<Finding>
  repeatedLogs?: Set<object>
  /** What has got to a check or a listener, or has gone unhandled, and the crashes on the same lines. */
  passedOn?: Set<Finding>
  held?: Set<Finding>
  distinct?: Set<Finding>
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

/** Instrumented code may learn only in an outer function that a poller was calling. */
const isPolledAssertion = ({ route, history }: Finding): boolean =>
  route === 'assertion' && history.sightings.some(({ isPolled }) => isPolled)

/** User code that logs an exception has handled it. So has a test that has made it, or that mocks the console. */
const isMeantLog = (one: Finding, context: Context): boolean =>
  one.route === 'logged' &&
  Boolean(one.isLoggedByUserCode || one.isConsoleMocked || context.isMadeInTestFile(one.exception))

/**
 * A retry runs the test's work again, so it erases what an earlier attempt was red for by that work. Where origins
 * are not certain, it erases only what something had caught, which the runner would not have reported.
 */
const isRunAgain = (one: Finding, context: Context): boolean =>
  Boolean(one.isReported && (context.originsAreCertain ? one.isStartedByTest : !isEscape(one)))

// prettier-ignore
const REASONS: Row[] = [
  ['seen', "a library's probe expects it", ({ expectedBy }) => expectedBy === 'probe'],
  ['seen', "a library's poller expects it", ({ expectedBy }) => expectedBy === 'poller'],
  ['seen', "a framework's error handler has got it", ({ expectedBy }) => expectedBy === 'error handler'],
  ['seen', 'the framework hands it to the test', one => one.goesToRunningTest],
  ['seen', 'the test emitted it, and a listener heard it', one => one.isEmittedByHand && Boolean(one.heardBy?.length)],
  ['seen', 'a listener of the test heard it', isHeardByTest],
  ['seen', 'the test or user code has dealt with what is logged', isMeantLog],
  ['test ends', "a library's poller expects it", isPolledAssertion],
  ['test ends', 'it was cancelled or handled in time', one => one.isCancelled?.()],
  ['test ends', 'an assertion receives it and names it', (one, { named }) => named?.has(one)],
  ['test ends', 'the test asserts a throw or a rejection', isMeantCrash],
  ['test ends', 'it was thrown for an assertion that expects that', isMeantThrow],
  ['test ends', 'it is logged, and also asserted or seen otherwise', (one, { repeatedLogs }) => repeatedLogs?.has(one)],
  ['test ends', 'it went on to a check, a listener or another source', (one, { passedOn }) => passedOn?.has(one)],
  ['excused', 'an allowance names it', one => one.isAllowed],
  ['excused', 'the baseline holds it back', (one, { held }) => held?.has(one)],
  ['failure was expected', 'the test is expected to fail', () => true],
  ['retry', 'the test was retried', isRunAgain],
  ['report', 'another error says the same', (one, { distinct }) => !distinct?.has(one)],
]

/** The first reason to ignore `finding` at this moment, if there is one. */
export const reasonToIgnore = (moment: Moment, finding: Finding, context: Context): string | undefined =>
  REASONS.find(([when, , applies]) => when === moment && applies(finding, context))?.[1]

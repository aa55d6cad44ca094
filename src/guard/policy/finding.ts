import type { Fault } from '../../core/judge/judge'
import type { Recorded } from '../../watch/history'
import type { Route } from '../../watch/sighting'
import type { ThrowAssertion } from './assertions'
import type { ThrowPlace } from './throw-place'

/** What the reader should know about the test that is blamed. */
export interface Blame {
  /** Whether it is certain that the blamed test started the work. */
  isStartedByTest?: boolean | undefined
  /** It comes from an earlier file, so an allowance in this one would hold only by the order of files. */
  isOfEarlierFile?: boolean
  /** Its test had ended and another was running, whose job the work may be doing. */
  mayServeOtherTest?: boolean
  note?: string | undefined
  /** Advice that takes the place of the usual one for the route. */
  fix?: string | undefined
}

/**
 * A stretch of one test's work. The first lasts while the test runs. After that, a new one begins with each attempt
 * of another test, because work that outlives its test may serve later tests.
 */
export interface Period {
  /** The assertions of a throw or a rejection that the test has made in it. */
  readonly assertions: ThrowAssertion[]
}

/** An exception that the guard has seen, before anyone asks whether it is to be reported. */
export interface Finding extends Omit<Recorded, 'route'>, Blame {
  /** Of the exceptions on purpose that something may catch, the guard keeps only a failed `assertion`. */
  route: Exclude<Route, 'escaped' | 'thrownInUserCode' | 'thrownElsewhere'> | 'assertion'
  /** When it was thrown, as a position among the exceptions of its file. */
  order: number
  /** The blamed test had ended when it was seen. */
  isLate: boolean
  /** The period in which it happened. What a test asserts excuses nothing outside that. */
  period: Period
  /** The assertion of a throw whose subject was running. */
  underAssertion: ThrowAssertion | undefined
  /** Where it was thrown, for an allowance: see throw-place.ts. */
  place?: ThrowPlace | undefined
  isAllowed?: boolean
  /** Why the baseline does not hold it, if it has an entry that comes close. */
  noteOnBaseline?: string | undefined
  /** That entry seems to be from before a rename or a move. */
  hasMoved?: boolean
  /** Why no allowance excuses it. A failed assertion has none, and is reported as itself. */
  fault?: Fault | undefined
  /** Whether an attempt has ended with it. */
  isReported?: boolean
}

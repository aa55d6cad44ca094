import { OUTSIDE_ANY_TEST } from '../../baseline/entry'
import type { Named } from '../../core/base/types'
import type { Recorded } from '../../watch/history'
import type { Sighting } from '../../watch/sighting'
import type { TestOwner } from '../../watch/work/origin'
import type { Work } from '../../watch/work/work'
import type { WorkList } from '../../watch/work/work-list'
import type { Finding, Period } from './finding'

/** What the guard knows of one test. The file has a record too, for all that belongs to no test. */
export class TestRecord<Test> implements TestOwner {
  /** What `allowException` has named. */
  readonly allowed: Named[] = []
  findings: Finding[] = []
  /** The latest sightings, in the running attempt, of exceptions that something may have caught. */
  readonly caught: (Sighting | Recorded)[] = []
  /** What they say of the test's own error, once the attempt has ended with one. */
  noteOnCaught: string | undefined
  hasEnded = false
  leftBehind: TestOwner['leftBehind']
  /** Its name in the baseline, with those of its `describe` blocks. */
  fullName = OUTSIDE_ANY_TEST
  /** Whether it runs a story of Storybook, or is the file of one. */
  isStory = false
  /** In a browser: the work that earlier tests had pending as it began. */
  earlierWork: { work: Work; test: TestOwner }[] = []
  /** Whether it is a `test.fails` or `test.failing`. */
  expectsFailure = false
  readonly periodWhileRunning: Period = { assertions: [] }
  /** The errors that the last attempt had without the guard as it ended. Jest rewrites some of them later. */
  testErrors: unknown[] = []
  /** How many of its own errors were thrown before its first finding, and so stand before the verdicts. */
  errorsBeforeVerdicts = 0
  /** Lists the timers that it has left, if it fails for them. */
  leftovers: Error | undefined
  /** The errors that the adapter has put into the result of this attempt. */
  guardErrors: unknown[] = []

  constructor(
    /** The runner's own object for the test. The file's record has none. */
    readonly test: Test | undefined,
    readonly title: string,
    readonly file: TestOwner | undefined,
    readonly workList: WorkList<TestOwner>,
  ) {}
}

import type { FileOutcome } from '../../baseline/entry'
import { isVerdict } from '../../core/base/errors'
import { isInDependency, shownFrames } from '../../core/base/frames'
import { relativePath } from '../../core/base/paths'
import { isBrokenAssertion, isFailedExpect } from '../../core/judge/special-exceptions'
import type { History, Recorded } from '../../watch/history'
import { isThrownOnPurpose, type Sighting } from '../../watch/sighting'
import type { TestOwner } from '../../watch/work/origin'
import type { Tracker } from '../../watch/work/tracker'
import type { WorkList } from '../../watch/work/work-list'
import { canBeAllowed } from './allowances'
import type { ThrowAssertion } from './assertions'
import type { FileBaseline } from './baseline'
import { blameFor } from './blame'
import { MAX_CAUGHT, noteOnCaught } from './caught'
import type { Finding, Period } from './finding'
import { Findings } from './findings'
import type { Settings } from './settings'
import { TestRecord } from './test-record'
import { ThrowOrder } from './throw-order'
import { fileThatMade, throwPlace } from './throw-place'
import { errorsFor, leftoverVerdict } from './verdict'

export interface GuardedFileInfo {
  /** The file's path, as verdicts show it. */
  path: string
  /** Its whole path. */
  filePath: string
  /** The root folder of the file's project. */
  root: string
  settings: Settings
  baseline: FileBaseline
  /** The line with which this file would import `name` from the guard's entry. */
  importOf: (name: string) => string
}

export interface Attempt {
  title: string
  fullName: string
  expectsFailure?: boolean | undefined
}

/** What the policy needs from the place where the tests run. */
export interface Surroundings {
  tracker: Pick<Tracker, 'isCertain' | 'currentOrigin'>
  workList: WorkList<TestOwner>
  /** The name that the innermost function of user code in an error's stack has in the source, if that is known. */
  functionNameOf: (exception: unknown) => string | undefined
  historyOf: (exception: unknown) => History
  /** Gets one line for each exception that the guard sees. It is there only while debugging. */
  debug?: ((line: string) => void) | undefined
}

/** An assertion that fails inside a dependency is left out, since a library may assert and catch on purpose. */
const isUserAssertion = (exception: unknown): boolean =>
  (isFailedExpect(exception) || isBrokenAssertion(exception) || isVerdict(exception)) &&
  !isInDependency(shownFrames(exception)[0]?.file ?? '')

/** Gives each exception of one file to the test that caused it, and answers with that test's verdicts. */
export class Guard<Test extends object = object> {
  readonly settings: Settings
  /** The record for all that belongs to no test. */
  readonly file: TestRecord<Test>
  running: readonly TestRecord<Test>[] = []
  readonly #surroundings: Surroundings
  readonly #importOf: GuardedFileInfo['importOf']
  readonly #records = new WeakMap<Test, TestRecord<Test>>()
  readonly #findings: Findings<Test>
  readonly #throwOrder = new ThrowOrder()
  readonly #failedTests = new Set<string>()
  readonly #partlyWatched = new Set<string>()
  /** The present period of each test that is not running. */
  readonly #laterPeriods = new Map<TestRecord<Test>, Period>()
  /** The innermost assertion of a throw whose subject is on the stack. */
  #runningAssertion: ThrowAssertion | undefined

  constructor(
    { path, filePath, root, settings, baseline, importOf }: GuardedFileInfo,
    surroundings: Surroundings,
  ) {
    const { tracker, workList, functionNameOf, historyOf, debug } = surroundings
    this.settings = settings
    this.file = new TestRecord<Test>(undefined, path, undefined, workList)
    this.#surroundings = surroundings
    this.#importOf = importOf
    this.#findings = new Findings({
      root,
      settings,
      baseline,
      originsAreCertain: tracker.isCertain,
      isMadeInTestFile: exception => fileThatMade(exception, root) === relativePath(root, filePath),
      placeOf: exception => throwPlace(exception, functionNameOf(exception), { root, path }),
      historyOf,
      debug,
    })
  }

  // The adapter calls these.

  /** Begins an attempt of `test`, unless one is running. Its code is to run with the record as its origin. */
  beginAttempt(test: Test, { title, fullName, expectsFailure = false }: Attempt): TestRecord<Test> {
    const record = this.#records.get(test) ?? new TestRecord(test, title, this.file, this.file.workList)
    if (this.running.includes(record)) return record
    if (this.running.length === 0) this.#throwOrder.clear()
    this.#records.set(test, record)
    this.running = [...this.running, record]
    this.#laterPeriods.clear()
    record.fullName = fullName
    record.hasEnded = false
    record.expectsFailure = expectsFailure
    record.guardErrors = []
    this.#findings.drop('retry', record)
    return record
  }

  /** Ends the running attempt, which has `testErrors` by itself. Returns the errors that the guard adds so far. */
  endAttempt(record: TestRecord<Test>, testErrors: unknown[]): unknown[] {
    this.running = this.running.filter(other => other !== record)
    record.hasEnded = true
    const errors = this.#errorsFor(record, this.#findings.review(record, testErrors))
    // A verdict most likely shows the cause of a test's own error, unless that was thrown earlier.
    const first = record.findings[0]?.order ?? 0
    const later = testErrors.findIndex(error => (this.#throwOrder.of(error) ?? Infinity) >= first)
    record.errorsBeforeVerdicts = later === -1 ? testErrors.length : later
    // An expected failure uses up the errors so far. Whatever its work throws later still counts.
    if (record.expectsFailure) this.#findings.drop('failure was expected', record)
    record.testErrors = record.expectsFailure ? [] : testErrors
    const isRed = record.testErrors.length > 0
    if (isRed) this.#failedTests.add(record.fullName)
    record.noteOnCaught = isRed ? noteOnCaught(record, testErrors, this.#findings.setup) : undefined
    record.caught.length = 0
    return errors
  }

  recordOf(test: Test): TestRecord<Test> | undefined {
    return this.#records.get(test)
  }

  /**
   * Returns each record with all the errors that the guard adds to it, which take the place of those
   * from `endAttempt`. `errorsOf` gives the errors that a test, or the file, has by itself.
   */
  endFile(errorsOf: (record: TestRecord<Test>) => unknown[]): [TestRecord<Test>, unknown[]][] {
    return [...this.#findings.recordsWithFindings].map(record => {
      const reported = this.#findings.reviewFinally(record, [...record.testErrors, ...errorsOf(record)])
      const leftovers = record.leftovers ? [leftoverVerdict(record.leftovers)] : []
      return [record, [...this.#errorsFor(record, reported), ...leftovers]]
    })
  }

  /** The exceptions whose histories have to outlast their tests. */
  get stillNeeded(): Finding[] {
    return [...this.#standing, ...this.#findings.withAdvice]
  }

  /** What is still to be reported, for any test of the file. */
  get #standing(): Finding[] {
    return [...this.#findings.recordsWithFindings].flatMap(({ findings }) => findings)
  }

  /** What the reporter is to know. Ask once the file has ended. */
  get outcome(): FileOutcome {
    const { root, held } = this.#findings.setup.baseline
    return {
      root,
      held,
      reported: this.#standing.filter(canBeAllowed).length,
      moved: this.#standing.filter(({ hasMoved }) => hasMoved).length,
      partlyWatched: [...this.#partlyWatched],
      failedTests: [...this.#failedTests],
    }
  }

  // Dispatch, the checks and the public API call these.

  /** Blames an exception on a test. It counts against that test unless ignored.ts has a reason why not. */
  take(sighting: Recorded): void {
    const { exception, history, route, origin, running = this.running } = sighting
    if (route === 'escaped') return
    // Of what is thrown on purpose, the guard wants only the failed assertions, and each of them once.
    const isOnPurpose = isThrownOnPurpose(route)
    const firstThrow = history.sightings.find(one => isThrownOnPurpose(one.route) && !one.expectedBy)
    if (isOnPurpose && (sighting !== firstThrow || !isUserAssertion(exception))) return

    const { record, ...blame } = blameFor(this.file, running, origin)
    this.#findings.add(record, {
      ...sighting,
      ...blame,
      route: isOnPurpose ? 'assertion' : route,
      order: this.#throwOrder.of(exception) ?? this.#throwOrder.now(),
      isLate: record.hasEnded,
      period: this.#periodOf(record),
      underAssertion: this.#runningAssertion,
    })
  }

  keep(sighting: Sighting): void {
    const assertion = this.#runningAssertion
    if (assertion?.receivesLastThrow) assertion.received = { exception: sighting.exception }
    const record = sighting.origin?.test ?? (this.running.length === 1 ? this.running[0] : undefined)
    const caught = this.running.find(one => one === record)?.caught
    if (caught && caught.push(sighting) > MAX_CAUGHT) caught.shift()
  }

  /** User code has thrown an exception with this message, on purpose or not. */
  noteThrow(message: string): void {
    this.#throwOrder.note(message)
  }

  /** The guard cannot see every crash in the work of these tests, nor in work that no test has started. */
  notePartlyWatched(records: readonly TestRecord<Test>[]): void {
    for (const { fullName } of [this.file, ...records]) this.#partlyWatched.add(fullName)
  }

  /** Fails a test for the timers that it has left, which `timers` lists. */
  failForLeftovers(record: TestRecord<Test>, timers: Error): void {
    record.leftovers = timers
    this.#findings.recordsWithFindings.add(record)
  }

  /** The test whose code is running, if there is one. */
  currentTest(): TestRecord<Test> | undefined {
    const { record } = blameFor(this.file, this.running, this.#surroundings.tracker.currentOrigin)
    return record === this.file ? undefined : record
  }

  /** Notes that the current test asserts a throw or a rejection. The caller fills in what that receives. */
  noteAssertion(assertion: ThrowAssertion): void {
    const record = this.currentTest()
    if (record) this.#periodOf(record).assertions.push(assertion)
  }

  /** Calls the subject of an assertion that expects an exception. */
  runSubject<Result>(assertion: ThrowAssertion, run: () => Result): Result {
    const outer = this.#runningAssertion
    this.#runningAssertion = assertion
    try {
      return run()
    } finally {
      this.#runningAssertion = outer
    }
  }

  #periodOf(record: TestRecord<Test>): Period {
    if (this.running.includes(record)) return record.periodWhileRunning
    const period = this.#laterPeriods.get(record) ?? { assertions: [] }
    this.#laterPeriods.set(record, period)
    return period
  }

  #errorsFor(record: TestRecord<Test>, findings: Finding[]): unknown[] {
    return errorsFor(findings, {
      isTest: record !== this.file,
      isStory: record.isStory,
      importOf: this.#importOf,
    })
  }
}

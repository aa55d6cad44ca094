import type { Undo } from '../../core/base/patch'
import type { TestOwner } from '../../core/observe/work/origin'
import { type Blame, blameFor } from './blame'
import type { Finding } from './finding'
import { Findings } from './findings'
import { isErasedByRetry } from './ignored'
import type { Settings } from './settings'
import type { Report, Sources, Subscriber, WorkSource } from './sources'
import { type Asserted, TestRecord } from './test-record'
import { throwPlace } from './throw-place'
import { errorsFor, leftoverVerdict } from './verdict'

export interface GuardedFileInfo {
  /** The file's path, as verdicts show it. */
  path: string
  settings: Settings
  /** The line with which this file would import `name` from the guard's entry. */
  importOf: (name: string) => string
}

/** Watches one file while its tests run, and gives each exception to the test that caused it. */
export class Guard<Test extends object = object> {
  readonly settings: Settings
  readonly work: WorkSource
  /** The record for all that belongs to no test. */
  readonly file: TestRecord<Test>
  readonly running = new Set<TestRecord<Test>>()
  readonly #importOf: GuardedFileInfo['importOf']
  readonly #records = new WeakMap<Test, TestRecord<Test>>()
  readonly #findings: Findings<Test>
  readonly #subscribers = new Set<Subscriber>()
  readonly #undos: Undo[] = []
  /** How many assertions that expect a throw are on the stack. */
  #throwAssertions = 0
  #attemptsBegun = 0

  /** Starts to watch. If a source refuses, those before it are undone. */
  constructor(
    { path, settings, importOf }: GuardedFileInfo,
    { work, installers, functionNameOf, debug }: Sources<Guard<Test>>,
  ) {
    this.settings = settings
    this.work = work
    this.file = new TestRecord<Test>(undefined, path, undefined, work.log)
    this.#importOf = importOf
    this.#findings = new Findings(
      settings,
      exception => throwPlace(exception, functionNameOf(exception), path),
      debug,
    )
    try {
      for (const install of installers) this.#undos.unshift(install(this))
    } catch (refusal) {
      this.#uninstall()
      throw refusal
    }
  }

  // The adapter calls these.

  /** Begins an attempt of `test`, unless one is running. Its code is to run with the record as its origin. */
  beginAttempt(test: Test, title: string, expectsFailure = false): TestRecord<Test> {
    const record = this.#records.get(test) ?? new TestRecord(test, title, this.file, this.work.log)
    for (const subscriber of this.#subscribers) subscriber.beforeTestCode?.()
    if (this.running.has(record)) return record
    this.#records.set(test, record)
    this.running.add(record)
    this.#attemptsBegun++
    record.hasEnded = false
    record.expectsFailure = expectsFailure
    record.guardErrors = []
    this.#findings.erase(record, 'the test was retried', finding =>
      isErasedByRetry(finding, this.work.isCertain),
    )
    for (const subscriber of this.#subscribers) subscriber.attemptBegan?.(title)
    return record
  }

  /** Ends the running attempt, which has `testErrors` by itself. Returns the errors that the guard adds so far. */
  endAttempt(record: TestRecord<Test>, testErrors: unknown[]): unknown[] {
    this.running.delete(record)
    record.hasEnded = true
    for (const subscriber of this.#subscribers) subscriber.attemptEnded?.(record.title)
    const errors = this.#errorsFor(record, this.#findings.review(record, testErrors))
    // An expected failure uses up the errors so far. Whatever its work throws later still counts.
    if (record.expectsFailure) this.#findings.erase(record, 'the test is expected to fail', () => true)
    record.testErrors = record.expectsFailure ? [] : testErrors
    return errors
  }

  recordOf(test: Test): TestRecord<Test> | undefined {
    return this.#records.get(test)
  }

  /**
   * Stops watching. Returns each record with all the errors that the guard adds to it, which take the place
   * of those from `endAttempt`. `errorsOf` gives the errors that a test, or the file, has by itself.
   */
  endFile(errorsOf: (record: TestRecord<Test>) => unknown[]): [TestRecord<Test>, unknown[]][] {
    for (const [test, timers] of this.work.cancelLeftovers()) {
      const blame = { record: test as TestRecord<Test> }
      this.take({
        exception: leftoverVerdict(timers),
        route: 'uncaughtException',
        source: 'leftovers',
        blame,
      })
    }
    this.#uninstall()
    return [...this.#findings.recordsWithFindings].map(record => {
      const reported = this.#findings.review(record, [...record.testErrors, ...errorsOf(record)])
      this.#findings.logKept(record, reported)
      return [record, this.#errorsFor(record, reported)]
    })
  }

  // The sources, the checks and the public API call these.

  /** Decides what becomes of an exception. What it keeps is reviewed when the test ends: see ignored.ts. */
  take(report: Report<Test>): void {
    const { exception, route, source, heardBy = [], isDropped } = report
    const { record, ...blame } = report.blame ?? this.blame()
    const atThrow = route === 'crash' || route === 'assertion' || route === 'exit'
    const period = this.#periodOf(record)
    const isAsserted = this.#throwAssertions > 0
    const finding: Finding = { exception, route, source, atThrow, period, isAsserted, isDropped, ...blame }
    const ignore = (reason: string): void => this.#findings.logIgnored(record, finding, reason)

    // A library has called the code to try it out, or will call it again.
    if (report.expectedBy) return ignore(`a library's ${report.expectedBy} expects it`)

    // While the test runs, the framework hands the exception to it or to its error handler.
    if (report.goesToRunningTest && !record.hasEnded) return ignore('the framework hands it to the test')

    // The test emits the event itself, to try a listener of the application.
    if (report.isEmittedByHand && heardBy.length > 0) {
      this.markHandled(exception)
      return ignore('the test emitted it, and a listener heard it')
    }

    // The test has added a listener to hear this. One that stays after its test merely logs, and hides nothing.
    if (heardBy.some(({ addedBy, isOnce }) => addedBy === record && (isOnce || !record.hasEnded))) {
      this.markHandled(exception)
      return ignore('a listener of the test heard it')
    }

    // Anything else counts against the blamed test, unless that allows it or turns out to expect it.
    this.#findings.add(record, finding)
  }

  /** Takes the error of a check of `test` that nobody awaited. */
  takeUnawaited(exception: unknown, test: TestOwner): void {
    this.take({ exception, route: 'unhandledRejection', source: 'check', blame: this.blame(test) })
  }

  markHandled(exception: unknown): void {
    this.#findings.markHandled(exception)
  }

  /** A source knows the cause of `exception`, should another report it. `advice` is asked when the test ends. */
  advise(exception: unknown, advice: () => string | undefined): void {
    this.#findings.advise(exception, advice)
  }

  /** Who is to blame for an exception in work of `starter`, or else in the code that is running. */
  blame(starter?: TestOwner): Blame<Test> {
    const origin = this.work.originOf()
    return blameFor({
      file: this.file,
      running: this.running,
      soleTest: this.soleTest(),
      starter: (starter ?? origin?.test) as TestRecord<Test> | undefined,
      sharedWith: origin?.sharedWith,
    })
  }

  /** The test that started the work which is running, or has just thrown `exception`. */
  starterOf(exception?: unknown): TestOwner | undefined {
    return this.work.originOf(exception)?.test
  }

  /** The running test, unless there are none or several. */
  soleTest(): TestRecord<Test> | undefined {
    return this.running.size === 1 ? [...this.running][0] : undefined
  }

  /** The test whose code is running, if there is one. */
  currentTest(): TestRecord<Test> | undefined {
    const { record } = this.blame()
    return record === this.file ? undefined : record
  }

  /** Notes that the current test asserts a throw or a rejection. */
  noteAssertion(asserted: Asserted): void {
    const record = this.currentTest()
    if (!record) return
    const period = this.#periodOf(record)
    if (record.asserted.get(period) !== 'rejection') record.asserted.set(period, asserted)
  }

  /** Runs an assertion that expects an exception. */
  runAssertion<Result>(asserted: Asserted, run: () => Result): Result {
    this.noteAssertion(asserted)
    this.#throwAssertions++
    try {
      return run()
    } finally {
      this.#throwAssertions--
    }
  }

  /** The subscriber hears nothing once the file has ended, though a concurrent test may end even later. */
  subscribe(subscriber: Subscriber): void {
    this.#subscribers.add(subscriber)
  }

  settingsChanged(): void {
    for (const subscriber of this.#subscribers) subscriber.settingsChanged?.()
  }

  #periodOf(record: TestRecord<Test>): number {
    return this.running.has(record) ? 0 : this.#attemptsBegun
  }

  #errorsFor(record: TestRecord<Test>, findings: Finding[]): unknown[] {
    const pasting = { isTest: record !== this.file, importOf: this.#importOf }
    return errorsFor(findings, pasting)
  }

  #uninstall(): void {
    this.#subscribers.clear()
    for (const undo of this.#undos.splice(0)) undo()
  }
}

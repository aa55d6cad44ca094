import { printNotice } from '../core/base/notice'
import { type Undo, undoAll } from '../core/base/patch'
import { type Deadline, deadlineIn, waitWhile } from '../core/base/real-timers'
import { usageError } from '../core/verdict/usage-error'
import { isConsoleMocked, watchConsole } from '../watch/console'
import { endHistories, historyOf } from '../watch/histories'
import type { Recorded } from '../watch/history'
import { hasOverflowed } from '../watch/inspector'
import { isDebugged } from '../watch/inspector/session'
import { type CaughtScope, type GuardSubscriber, subscribers } from '../watch/subscribers'
import { guardUsesDebugger, throwsObstacle, throwSources, watchThrowsAsNeeded } from '../watch/throws'
import { followWindow } from '../watch/window/errors'
import { type Tracker, waitOnWork } from '../watch/work/tracker'
import { watchZones } from '../watch/zone'
import type { Environment } from './environment'
import { ExceptionLimit } from './exception-limit'
import { functionNameOf, recordFunctionNames } from './function-names'
import { Leftovers } from './leftovers'
import { type Attempt, Guard, type GuardedFileInfo } from './policy/guard'
import { waitAfter } from './policy/settings'
import type { TestRecord } from './policy/test-record'

const MAX_FLUSHES = 5

/** The guard of the running file: the policy, with the sources installed that feed it. */
export class ActiveGuard<Test extends object = object> extends Guard<Test> implements GuardSubscriber {
  caughtScope: CaughtScope
  readonly tracker: Tracker
  readonly #canSeeCrashes: boolean
  readonly #leftovers: Leftovers
  readonly #limit = new ExceptionLimit()
  readonly #undos: Undo[] = []
  readonly #stopRecordingNames: Undo
  #sightings = 0
  #undoConsole: Undo | undefined

  /** Starts to watch. If it refuses, it has installed nothing. */
  constructor(file: GuardedFileInfo, environment: Environment) {
    const { tracker, runner, debug, canSeeCrashes } = environment
    const leftovers = new Leftovers(file.settings, runner)
    super(file, { tracker, workList: leftovers, functionNameOf, historyOf, debug })
    this.tracker = tracker
    this.#canSeeCrashes = canSeeCrashes
    this.#leftovers = leftovers

    this.#refuseIfBlind()
    this.#undos.push(watchZones(), environment.install(leftovers))
    this.#stopRecordingNames = recordFunctionNames()
    subscribers.guard = this
    followWindow()
    this.applySettings()
  }

  get wantsDebugger(): boolean {
    return guardUsesDebugger() && !this.#limit.isReached
  }

  get countsLogged(): boolean {
    return this.settings.strict
  }

  /** Watches caught exceptions as the settings say, with a fresh limit. `title` is that of a test which begins. */
  applySettings(title?: string): void {
    // A concurrent test may end even after its file.
    if (subscribers.guard !== this) return
    this.#refuseIfBlind()
    const { crashes, assertions } = this.settings
    const isOn = crashes && this.#canSeeCrashes
    // A mock would take our wrapper with it when it is restored, so the console is left alone until then.
    if (this.countsLogged && !isConsoleMocked()) this.#undoConsole ??= watchConsole()
    this.#limit.reset(title)
    if (isOn && guardUsesDebugger() && isDebugged()) this.notePartlyWatched(this.running)
    this.#setScope(isOn ? (assertions ? 'all' : 'crashes') : undefined)
  }

  /** Keeps a patch until the file ends. */
  undoAtEnd(undo: Undo): void {
    this.#undos.push(undo)
  }

  override take(sighting: Recorded): void {
    this.#sightings++
    super.take(sighting)
  }

  countPause(frames: number): void {
    if (!this.caughtScope || !this.wantsDebugger) return
    this.#limit.count(frames, this.running)
    if (!this.#limit.isReached) return
    this.#noteLimit()
    watchThrowsAsNeeded()
  }

  /** What an ended test has left pending goes unwatched too. */
  #noteLimit(): void {
    const withWork = this.#leftovers.pending().map(({ test }) => test as TestRecord<Test>)
    this.notePartlyWatched([...this.running, ...withWork])
  }

  override beginAttempt(test: Test, attempt: Attempt): TestRecord<Test> {
    // A hook may have set up a new DOM.
    followWindow()
    const before = this.running
    const record = super.beginAttempt(test, attempt)
    if (before.includes(record)) return record
    if (before.length === 0 && subscribers.checks.length === 0) endHistories(this.stillNeeded)
    this.applySettings(attempt.title)
    if (!this.tracker.isCertain)
      record.earlierWork = this.#leftovers.pending().filter(({ work, test }) => test.hasEnded && !work.recurs)
    return record
  }

  override endAttempt(record: TestRecord<Test>, testErrors: unknown[]): unknown[] {
    this.#leftovers.prune()
    if (hasOverflowed()) {
      this.#limit.noteReached(record.title)
      this.#noteLimit()
    }
    this.applySettings()
    return super.endAttempt(record, testErrors)
  }

  /** Waits while work of the tests is under way or due soon, for as long as the settings allow. */
  async settle(): Promise<void> {
    await this.#waitWhile(deadline => this.#leftovers.isBusy(deadline), this.settings.wait)
    await this.#flush()
  }

  /** Where work cannot be traced to its test, each test waits for its own, so that the next is not blamed for it. */
  async settleTest(record: TestRecord<Test>): Promise<void> {
    if (this.tracker.isCertain) return
    const limit = waitAfter(record, this.settings)
    const isBusy = (deadline: Deadline): boolean => this.#leftovers.isBusy(deadline, record)
    await this.#flush()
    if (!isBusy(deadlineIn(limit))) return
    await this.#waitWhile(isBusy, limit)
    await this.#flush()
  }

  #waitWhile(isBusy: (deadline: Deadline) => boolean, limit: number): Promise<boolean> {
    // The timers of the wait itself belong to no test.
    return this.tracker.runAs({}, () => waitOnWork(isBusy, limit))
  }

  /** A crash that is seen meanwhile may yet go unhandled. Judged now, it would be taken for one that is caught. */
  async #flush(): Promise<void> {
    for (let round = 0, before = -1; round < MAX_FLUSHES && before !== this.#sightings; round++) {
      before = this.#sightings
      await this.tracker.flush?.()
    }
  }

  /**
   * Waits for the tests' work, and for at most `limit` milliseconds for imports that are under way. Either may
   * start the other, as when a lazy page renders and imports the next.
   */
  async settleWithImports(isImporting: () => boolean, limit: number): Promise<void> {
    const isBusy = async (): Promise<boolean> => {
      if (!isImporting()) await this.settle()
      return isImporting()
    }
    await this.settle()
    if (isImporting()) await this.tracker.runAs({}, () => waitWhile(isBusy, limit))
  }

  override endFile(errorsOf: (record: TestRecord<Test>) => unknown[]): [TestRecord<Test>, unknown[]][] {
    for (const [test, timers] of this.#leftovers.cancel())
      this.failForLeftovers(test as TestRecord<Test>, timers)
    this.#leftovers.noteLeftBehind()
    subscribers.guard = undefined
    this.#setScope(undefined)
    followWindow()
    this.#undoConsole?.()
    undoAll(this.#undos)()
    const notice = this.#limit.noticeFor(this.file.title, throwSources.hooks !== undefined)
    if (notice) printNotice(notice)
    try {
      return super.endFile(errorsOf)
    } finally {
      this.#stopRecordingNames()
      endHistories()
    }
  }

  #refuseIfBlind(): void {
    const obstacle = this.settings.crashes && this.#canSeeCrashes && throwsObstacle()
    if (!obstacle) return
    throw usageError(
      `To see crashes, the guard ${obstacle} To do without crashes, write configureGuard({ crashes: false }).`,
    )
  }

  #setScope(scope: CaughtScope): void {
    this.caughtScope = scope
    watchThrowsAsNeeded()
  }
}

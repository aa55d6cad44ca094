import { nodeProcess } from '../core/base/node'
import { type Undo, undoAll } from '../core/base/patch'
import { waitWhile } from '../core/base/real-timers'
import { usageError } from '../core/verdict/usage-error'
import { hasOverflowed } from '../watch/inspector'
import { type CaughtScope, type GuardSubscriber, subscribers } from '../watch/subscribers'
import { throwsObstacle, throwSource, watchThrowsAsNeeded } from '../watch/throws'
import { listenOnWindow } from '../watch/window/errors'
import type { Tracker } from '../watch/work/tracker'
import { watchZones } from '../watch/zone'
import type { Environment } from './environment'
import { ExceptionLimit } from './exception-limit'
import { functionNameOf, recordFunctionNames } from './function-names'
import { Leftovers } from './leftovers'
import { Guard, type GuardedFileInfo } from './policy/guard'
import type { TestRecord } from './policy/test-record'

/** The guard of the running file: the policy, with the sources installed that feed it. */
export class ActiveGuard<Test extends object = object> extends Guard<Test> implements GuardSubscriber {
  caughtScope: CaughtScope
  readonly countsLogged = false
  readonly tracker: Tracker
  readonly #canSeeCrashes: boolean
  readonly #leftovers: Leftovers
  readonly #limit = new ExceptionLimit()
  readonly #undoSources: Undo
  readonly #stopRecordingNames: Undo
  #tracesAwaits = false

  /** Starts to watch. If it refuses, it has installed nothing. */
  constructor(file: GuardedFileInfo, environment: Environment) {
    const { tracker, runner, debug, canSeeCrashes } = environment
    const leftovers = new Leftovers(file.settings, runner)
    super(file, { tracker, workLog: leftovers, functionNameOf, debug })
    this.tracker = tracker
    this.#canSeeCrashes = canSeeCrashes
    this.#leftovers = leftovers

    this.#refuseIfBlind()
    this.#undoSources = undoAll([watchZones(), environment.install(leftovers)])
    this.#stopRecordingNames = recordFunctionNames()
    subscribers.guard = this
    listenOnWindow()
    this.applySettings()
  }

  /** Watches caught exceptions as the settings say, with a fresh limit. `title` is that of a test which begins. */
  applySettings(title?: string): void {
    // A concurrent test may end even after its file.
    if (subscribers.guard !== this) return
    this.#refuseIfBlind()
    const { crashes, assertions } = this.settings
    const isOn = crashes && this.#canSeeCrashes
    this.#limit.reset(title)
    this.#traceAwaits(isOn && assertions)
    this.#setScope(isOn ? (assertions ? 'all' : 'crashes') : undefined)
  }

  countPause(frames: number): void {
    if (!this.caughtScope) return
    this.#limit.count(frames, this.running)
    if (this.#limit.isReached) this.#setScope(undefined)
  }

  override beginAttempt(test: Test, title: string, expectsFailure?: boolean): TestRecord<Test> {
    // A hook may have set up a new DOM.
    listenOnWindow()
    const before = this.running
    const record = super.beginAttempt(test, title, expectsFailure)
    if (!before.includes(record)) this.applySettings(title)
    return record
  }

  override endAttempt(record: TestRecord<Test>, testErrors: unknown[]): unknown[] {
    this.#leftovers.forgetEnded()
    if (hasOverflowed()) this.#limit.noteReached(record.title)
    this.applySettings()
    return super.endAttempt(record, testErrors)
  }

  /** Waits while work of the tests is under way or due soon, for as long as the settings allow. */
  async settle(): Promise<void> {
    // The timers of the wait itself belong to no test.
    await this.tracker.runAs({}, () => this.#leftovers.settle())
    await this.tracker.flush?.()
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
    this.#traceAwaits(false)
    this.#setScope(undefined)
    listenOnWindow()
    this.#undoSources()
    const notice = this.#limit.noticeFor(this.file.title)
    if (notice) nodeProcess?.stderr.write(notice)
    try {
      return super.endFile(errorsOf)
    } finally {
      this.#stopRecordingNames()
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

  /** An async callback of a poller is known only by who called it before its `await`. */
  #traceAwaits(isOn: boolean): void {
    if (isOn !== this.#tracesAwaits) throwSource()?.traceAwaits(isOn)
    this.#tracesAwaits = isOn
  }
}

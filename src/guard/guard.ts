import { callSite } from '../core/base/frames'
import { builtin, shortPath } from '../core/base/node'
import { creatorsOf } from '../core/base/raw-frames'
import { shared } from '../core/base/shared'
import { interceptExit } from '../core/observe/exit'
import { type Overseer, oversight, type Stray } from '../core/observe/overseer'
import { isUserCode } from '../core/observe/throws/crash'
import { listenOnWindow } from '../core/observe/window/listener'
import { ORIGIN, type Resource, type TestOwner } from '../core/observe/work/origin'
import { theTracker } from '../core/observe/work/tracker'
import { Account } from './account'
import { type Blame, blameFor, NO_TEST } from './blame'
import { CrashWatch } from './crash-watch'
import type { Route } from './finding'
import { outlastsRetry } from './forgiveness'
import { nameTestInComplaints, stopWatchingLateWork, watchLateWork } from './late-work'
import { Ledger } from './ledger'
import { Leftovers } from './leftovers'
import { ProcessListeners } from './process-listeners'
import { hideMarksOnLook } from './promise-marks'
import type { Runner } from './runner'
import { defaultSettings } from './settings'
import { leftoverVerdict } from './verdict'
import { followZones } from './zone'

const v8 = builtin('v8', 'promiseHooks')

/** One guard serves every copy of this package. There is none while a file loads, or is not guarded. */
export const guarding = shared('guard', () => ({
  settings: defaultSettings(),
  guard: undefined as Guard<object> | undefined,
  /** How many assertions that expect a throw are on the stack. */
  throwAssertions: 0,
}))

/** Watches one file while its tests run, and gives each exception to the test that caused it. */
export class Guard<Test extends object> implements Overseer {
  readonly ledger: Ledger<Test>
  readonly file: Account<Test>
  readonly running = new Set<Account<Test>>()
  readonly #tracker = theTracker()
  readonly #accounts = new WeakMap<Test, Account<Test>>()
  readonly #leftovers: Leftovers<Account<Test>>
  readonly #blameAtSettling = new WeakMap<object, Blame<Test>>()
  readonly #listeners: ProcessListeners
  readonly #stoppers: (() => void)[]
  readonly #crashes = new CrashWatch(
    (exception, route) => this.#add(this.#blame(), exception, route),
    this.running,
  )

  constructor(
    path: string,
    readonly runner: Runner<Test>,
  ) {
    this.ledger = new Ledger(guarding.settings, runner.importOf)
    this.#leftovers = new Leftovers(this.ledger.settings, runner.files)
    this.file = new Account<Test>(undefined, shortPath(path), undefined, this.#leftovers)
    // These two can refuse, so they come before any hold that would have to be undone.
    const stopZone = followZones((exception, route, isDropped) => {
      const blame = this.#blame()
      // While a test runs, a fixture or an ErrorHandler may hear what an NgZone catches.
      if (route === 'unhandledRejection' || blame.account.hasEnded)
        this.#add(blame, exception, route, isDropped)
    })
    this.watchCrashesAsConfigured()
    this.#listeners = new ProcessListeners(runner, () => this.askingTest())
    stopWatchingLateWork()
    this.#tracker.hold()
    // The rejection of a promise that no test has made may be announced tests after it has settled.
    const stopPromises = v8?.promiseHooks.onSettled(promise => {
      if (!(promise as Resource)[ORIGIN]?.test) this.#blameAtSettling.set(promise, this.#blame())
    })
    this.#stoppers = [stopZone, stopPromises as () => void, nameTestInComplaints(runner), hideMarksOnLook()]
    oversight.overseer = guarding.guard = this
    interceptExit()
  }

  stop(): void {
    const { wait } = this.ledger.settings
    this.#leftovers.cancel((account, timers) =>
      this.#add({ account }, leftoverVerdict(timers, wait), 'uncaughtException'),
    )
    oversight.overseer = guarding.guard = undefined
    for (const stop of this.#stoppers) stop()
    this.#tracker.release()
    this.#listeners.stop()
    this.#crashes.stop()
    this.#crashes.tellOfBound(this.file.title)
    watchLateWork(this.runner, () => this.#leftovers.pending().length > 0 || (this.#leftovers.close(), false))
  }

  watchCrashesAsConfigured(title?: string): void {
    if (this.ledger.settings.crashes) this.#crashes.start(this.ledger.settings.assertions, title)
    else this.#crashes.stop()
  }

  /** Begins a try of `test`, unless one is running. Its code is to run with the account as its origin. */
  begin(test: Test, title: string): Account<Test> {
    const account = this.#accounts.get(test) ?? new Account(test, title, this.file, this.#leftovers)
    // A hook may have set up a DOM.
    listenOnWindow()
    if (this.running.has(account)) return account
    this.#accounts.set(test, account)
    this.running.add(account)
    account.hasEnded = false
    account.findings = account.findings.filter(outlastsRetry)
    account.given = []
    this.watchCrashesAsConfigured(title)
    return account
  }

  /** Ends the running try, and returns the errors that it has come to so far. */
  end(account: Account<Test>, ownErrors: unknown[]): unknown[] {
    this.running.delete(account)
    account.hasEnded = true
    account.ownErrors = ownErrors
    // A concurrent test that has timed out may end after its file.
    if (guarding.guard === this) this.watchCrashesAsConfigured()
    this.#leftovers.forgetEnded()
    return this.ledger.errorsOf(account)
  }

  accountOf(test: Test): Account<Test> | undefined {
    return this.#accounts.get(test)
  }

  /** Gives what the tests have left behind a moment to throw. */
  settle(): Promise<void> {
    return this.#tracker.runAs({}, () => this.#leftovers.settle())
  }

  /** The test whose code is running, if there is one. */
  askingTest(): Account<Test> | undefined {
    const { account } = this.#blame()
    return account === this.file ? undefined : account
  }

  soleTest(): Account<Test> | undefined {
    return this.running.size === 1 ? [...this.running][0] : undefined
  }

  testOfWork(exception?: unknown): TestOwner | undefined {
    return (exception === undefined ? this.#tracker.running : this.#tracker.originOfThrown(exception))?.test
  }

  take({ exception, route, test, args = [], isCancelled }: Stray): void {
    if (route === 'exit' || route === 'window')
      return this.#add(this.#blame(test), exception, route, isCancelled)
    const isEmittedByHand = isUserCode(creatorsOf(callSite())[0])
    const promise = route === 'unhandledRejection' && !isEmittedByHand ? (args[1] as object) : undefined
    const blame =
      promise && !test
        ? (this.#blameAtSettling.get(promise) ?? { account: this.file, note: NO_TEST })
        : this.#blame(test)
    const hearers = this.#listeners.tellOthers(route, args)
    // The test tries a listener. One that merely logs for the application hides nothing.
    if (isEmittedByHand ? hearers.length > 0 : hearers.includes(blame.account)) return this.leave(exception)
    const isDropped = promise && this.runner.followRejection?.(promise, blame.account.test)
    this.#add(blame, exception, route, isDropped)
  }

  takeLost(exception: unknown, test: TestOwner): void {
    this.#add(this.#blame(test), exception, 'unhandledRejection')
  }

  leave(exception: unknown): void {
    this.ledger.leave(exception)
  }

  #blame(starter = this.testOfWork()): Blame<Test> {
    return blameFor(starter as Account<Test> | undefined, this.#tracker.running?.sharedWith, this)
  }

  #add(
    { account, ...blame }: Blame<Test>,
    exception: unknown,
    route: Route,
    isDropped?: () => boolean,
  ): void {
    const atThrow = route === 'crash' || route === 'assertion' || route === 'exit'
    const isAsserted = guarding.throwAssertions > 0
    this.ledger.add(account, { exception, route, atThrow, isAsserted, isDropped, ...blame })
  }
}

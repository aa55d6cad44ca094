import { shortPath } from '../core/base/node'
import { shared } from '../core/base/shared'
import { interceptExit } from '../core/observe/exit'
import { type Overseer, oversight, type Stray } from '../core/observe/overseer'
import { listenAsNeeded } from '../core/observe/window/listener'
import type { TestOwner } from '../core/observe/work/origin'
import { theTracker } from '../core/observe/work/tracker'
import type { Work } from '../core/observe/work/work'
import { Account } from './account'
import { CrashWatch } from './crash-watch'
import type { Finding } from './finding'
import { Ledger } from './ledger'
import { Leftovers } from './leftovers'
import { ProcessListeners } from './process-listeners'
import { followOwnerlessPromises, hideMarks } from './promise-hooks'
import { defaultSettings } from './settings'
import { followZoneRejections } from './zone'

/** Whose an exception is, and what the reader should know about that. */
interface Blame<Test> {
  account: Account<Test>
  note?: string | undefined
}

/** One guard serves every copy of this package. There is none while a file loads, or is not guarded. */
export const guarding = shared('guard', () => ({
  settings: defaultSettings(),
  guard: undefined as Guard<object> | undefined,
}))

const NO_TEST = 'It happened outside any test, in work that no test started.'

/** Watches one file while its tests run, and gives each exception to the test that caused it. */
export class Guard<Test extends object> implements Overseer {
  readonly ledger = new Ledger<Test>(guarding.settings)
  readonly file: Account<Test>
  readonly #tracker = theTracker()
  readonly #accounts = new WeakMap<Test, Account<Test>>()
  readonly #running = new Set<Account<Test>>()
  readonly #leftovers: Leftovers
  readonly #addWork = (work: Work): void => this.#leftovers.add(work)
  readonly #blameAtSettling = new WeakMap<object, Blame<Test>>()
  readonly #listeners: ProcessListeners
  readonly #stoppers: (() => void)[]
  readonly #crashes = new CrashWatch(
    exception => this.#add(this.#blame(this.testOfWork()), { exception, route: 'crash', atThrow: true }),
    this.#running,
  )

  constructor(path: string, runnerFiles?: RegExp) {
    this.#leftovers = new Leftovers(runnerFiles)
    this.file = new Account<Test>(undefined, shortPath(path), this.#addWork)
    // These two can refuse, so they come before any hold that would have to be undone.
    const stopZone = followZoneRejections((exception, isHandled) => {
      const finding = { exception, route: 'unhandledRejection', atThrow: false, isHandled } as const
      this.#add(this.#blame(this.testOfWork()), finding)
    })
    this.watchCrashesAsConfigured()
    this.#listeners = new ProcessListeners(() => this.askingTest())
    this.#tracker.hold()
    this.#stoppers = [
      stopZone,
      hideMarks(),
      followOwnerlessPromises(promise => this.#blameAtSettling.set(promise, this.#blame(this.testOfWork()))),
    ]
    oversight.overseer = guarding.guard = this
    interceptExit()
    listenAsNeeded()
  }

  stop(): void {
    oversight.overseer = guarding.guard = undefined
    listenAsNeeded()
    for (const stop of this.#stoppers) stop()
    this.#tracker.release()
    this.#listeners.stop()
    this.#leftovers.close()
    this.#crashes.stop()
    this.#crashes.tellOfBound(this.file.title)
  }

  watchCrashesAsConfigured(): void {
    if (this.ledger.settings.crashes) this.#crashes.start()
    else this.#crashes.stop()
  }

  /** Begins a try of `test`, unless one is running. Its code is to run with the account as its origin. */
  begin(test: Test, title: string): Account<Test> {
    const account = this.#accounts.get(test) ?? new Account(test, title, this.#addWork)
    if (this.#running.has(account)) return account
    this.#accounts.set(test, account)
    this.#running.add(account)
    account.beginTry()
    this.watchCrashesAsConfigured()
    // A beforeAll may have set up a DOM.
    listenAsNeeded()
    return account
  }

  /** Ends the running try, and returns the errors that it has come to so far. */
  end(account: Account<Test>, ownErrors: unknown[]): unknown[] {
    const errors = this.ledger.errorsOf(account, ownErrors)
    this.#running.delete(account)
    account.endTry(errors.length === 0)
    this.#leftovers.forgetEnded()
    return errors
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
    const { account } = this.#blame(this.testOfWork())
    return account === this.file ? undefined : account
  }

  testOfWork(exception?: unknown): TestOwner | undefined {
    return (exception === undefined ? this.#tracker.running : this.#tracker.originOfThrown(exception))?.test
  }

  take({ exception, route, test, promise, isCancelled }: Stray): boolean {
    const blame =
      promise && !test
        ? (this.#blameAtSettling.get(promise) ?? { account: this.file, note: NO_TEST })
        : this.#blame(test)
    const isOnProcess = route === 'uncaughtException' || route === 'unhandledRejection'
    const isHeard = isOnProcess && this.#listeners.hasOneOf(blame.account, route)
    this.#add(blame, {
      exception,
      route,
      atThrow: route === 'exit',
      isLeftAlone: isHeard ? () => true : isCancelled,
      isHandled: promise && (() => this.#listeners.wasHandled(promise)),
    })
    return !(isOnProcess && this.#listeners.hasOthers(route))
  }

  takeLost(exception: unknown, test: TestOwner): void {
    this.#add(this.#blame(test), { exception, route: 'unhandledRejection', atThrow: false })
  }

  leave(exception: unknown, test: TestOwner | undefined): void {
    this.ledger.leave(this.#blame(test).account, exception)
  }

  #add({ account, note }: Blame<Test>, finding: Finding): void {
    this.ledger.add(account, { ...finding, note })
  }

  #blame(starter: TestOwner | undefined): Blame<Test> {
    const account = starter as Account<Test> | undefined
    if (account?.test && this.#accounts.get(account.test) !== account)
      return {
        account: this.file,
        note: `It comes from work that "${account.title}" of an earlier file started.`,
      }
    if (account) {
      const late = 'It came to light after the test had ended, in work that the test started.'
      return { account, note: this.#running.has(account) ? undefined : late }
    }
    const [sole, ...others] = this.#running
    if (sole && others.length === 0) return { account: sole }
    const titles = [...this.#running].map(({ title }) => `"${title}"`).join(', ')
    return {
      account: this.file,
      note: sole ? `No test started that work, and these were running: ${titles}.` : NO_TEST,
    }
  }
}

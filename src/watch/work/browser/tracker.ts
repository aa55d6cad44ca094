// Who started which work in a browser. There is no async context, so only timers and frames have a known
// owner: whoever set them. Everything else counts for the running test and the open check, so time has to tell
// them apart.
import type { CallSite } from '../../../core/base/call-site'
import { type Undo, wrapCalls } from '../../../core/base/patch'
import { type Deadline, nextTurn, waitWhile } from '../../../core/base/real-timers'
import { isObject } from '../../../core/base/values'
import { soleRunningTest } from '../../subscribers'
import { type CheckOwner, openCheckOf, type Origin } from '../origin'
import { type Tracker, tracking } from '../tracker'
import type { Work } from '../work'
import type { Owners } from './owners'
import { wrapRequests } from './requests'
import { wrapTimers } from './timers'

export class BrowserTracker implements Tracker, Owners {
  readonly isCertain = false
  /** It is known only while a timer's callback is on the stack. */
  #knownOrigin: Origin | undefined
  /** The open checks that watch their function's work. */
  readonly #checks = new Set<CheckOwner>()
  /** How many messages have been posted. A framework such as React renders in slices, from one message to the next. */
  messages = 0
  /** The window reports an exception only after its callback has left the stack. */
  #lastThrown: { exception: unknown; origin: Origin } | undefined
  /** The promises that async callbacks have returned, and the exceptions of imports. */
  readonly #origins = new WeakMap<object, Origin>()

  get currentOrigin(): Origin | undefined {
    const [check] = this.#checks
    return this.#knownOrigin ?? (this.#checks.size === 1 ? { check } : undefined)
  }

  get starter(): Origin {
    const origin = this.currentOrigin
    return this.#knownOrigin?.test ? this.#knownOrigin : { ...origin, test: soleRunningTest() }
  }

  /** Gives `check` all the work that begins from now on, unless it is known to be another's. */
  claimWork(check: CheckOwner): Undo {
    this.#checks.add(check)
    return () => void this.#checks.delete(check)
  }

  addWork({ test, check }: Origin, type: string, make: (site: CallSite | undefined) => Work): void {
    const work = make(
      (openCheckOf({ check }) ?? [...this.#checks][0])?.siteFor(type) ?? test?.workList.siteFor(type),
    )
    test?.workList.add(work, test)
    // Where nobody knows whose it is, each open check waits for it.
    for (const one of this.#checks)
      if (one === openCheckOf({ check }) || !this.#knownOrigin) one.add(work, test)
  }

  noteRejection(origin: Origin, reason: unknown): void {
    if (isObject(reason)) this.#origins.set(reason, origin)
  }

  /** An origin cannot outlast the running code here. A new test begins, so an earlier throw says nothing more. */
  enter(): void {
    this.#lastThrown = undefined
  }

  runAs<Result>(origin: Origin, run: () => Result): Result {
    const outer = this.#knownOrigin
    this.#knownOrigin = origin
    try {
      return run()
    } finally {
      this.#knownOrigin = outer
    }
  }

  runCallback(origin: Origin, callback: () => unknown): void {
    this.#lastThrown = undefined
    try {
      const result = this.runAs(origin, callback)
      if (isObject(result)) this.#origins.set(result, origin)
    } catch (exception) {
      this.#lastThrown = { exception, origin }
      throw exception
    }
  }

  originOfThrown(exception: unknown): Origin | undefined {
    const last = this.#lastThrown
    return last && exception !== undefined && last.exception === exception ? last.origin : this.currentOrigin
  }

  originOfRejection(promise: object, reason: unknown): Origin | undefined {
    return (
      this.#origins.get(promise) ??
      (isObject(reason) ? this.#origins.get(reason) : undefined) ??
      this.currentOrigin
    )
  }

  /** Ties a rejection handler, and the exception that it gets, to whoever is running now. */
  bindHandler(handler: (exception: unknown) => void): (exception: unknown) => void {
    const origin = this.starter
    return exception => {
      this.noteRejection(origin, exception)
      this.runAs(origin, () => handler(exception))
    }
  }

  /** Chromium announces a rejection in a later task, which may come after the first timer. */
  async flush(): Promise<void> {
    await nextTurn()
    await nextTurn()
  }

  /** Waits while `isBusy`, and then for what the work has set off, which may start more. */
  async waitWhile(
    isBusy: (deadline: Deadline) => boolean,
    limit: number,
    isOver?: () => boolean,
  ): Promise<boolean> {
    const isBusyOrRendering = async (deadline: Deadline): Promise<boolean> => {
      if (isBusy(deadline)) return true
      const { messages } = this
      await this.flush()
      return isBusy(deadline) || this.messages !== messages
    }
    const isLate = await waitWhile(isBusyOrRendering, limit, isOver)
    if (isLate) await this.flush()
    return isLate
  }
}

/** Call it once, before the test file loads, whose modules may keep the functions that this wraps. */
export function startBrowserTracker(): BrowserTracker {
  const tracker = new BrowserTracker()
  tracking.tracker = tracker
  wrapTimers(tracker)
  wrapRequests(tracker)
  wrapCalls('MessagePort.prototype.postMessage', MessagePort.prototype, 'postMessage', (post, args) => {
    tracker.messages++
    return post(...args)
  })
  return tracker
}

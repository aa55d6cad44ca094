// Who started which work in a browser. There is no async context, so only timers and frames have a known
// owner: the test that set them. Everything else counts for the running test.
import { nextTurn } from '../../../core/base/real-timers'
import { isObject } from '../../../core/base/values'
import { soleRunningTest } from '../../subscribers'
import type { Origin } from '../origin'
import { type Tracker, tracking } from '../tracker'
import { wrapTimers } from './timers'

export class BrowserTracker implements Tracker {
  readonly isCertain = false
  /** It is known only while a timer's callback is on the stack. */
  currentOrigin: Origin | undefined
  /** The window reports an exception only after its callback has left the stack. */
  #lastThrown: { exception: unknown; origin: Origin } | undefined
  /** The promises that async callbacks have returned, and the exceptions of imports. */
  readonly #origins = new WeakMap<object, Origin>()

  /** Who starts the work that begins now. */
  get starter(): Origin {
    return this.currentOrigin ?? { test: soleRunningTest() }
  }

  /** An origin cannot outlast the running code here. A new test begins, so an earlier throw says nothing more. */
  enter(): void {
    this.#lastThrown = undefined
  }

  runAs<Result>(origin: Origin, run: () => Result): Result {
    const outer = this.currentOrigin
    this.currentOrigin = origin
    try {
      return run()
    } finally {
      this.currentOrigin = outer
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
    return this.#origins.get(promise) ?? (isObject(reason) ? this.#origins.get(reason) : undefined)
  }

  /** Ties a rejection handler, and the exception that it gets, to whoever is running now. */
  bindHandler(handler: (exception: unknown) => void): (exception: unknown) => void {
    const origin = this.starter
    return exception => {
      if (isObject(exception)) this.#origins.set(exception, origin)
      this.runAs(origin, () => handler(exception))
    }
  }

  /** Chromium announces a rejection in a later task, which may come after the first timer. */
  async flush(): Promise<void> {
    await nextTurn()
    await nextTurn()
  }
}

/** Call it once, before the test file loads, whose modules may keep the functions that this wraps. */
export function startBrowserTracker(): BrowserTracker {
  const tracker = new BrowserTracker()
  tracking.tracker = tracker
  wrapTimers(tracker)
  return tracker
}

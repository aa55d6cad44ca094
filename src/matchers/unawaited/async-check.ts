import type { CallSite } from '../../core/base/call-site'
import type { TestOwner } from '../../watch/work/origin'
import { type ChainListener, type CheckPromise, listenQuietly } from './check-promise'

export interface CheckDetails {
  name: string
  site: CallSite
  /** Under the guard, the test that started the code which made the check. */
  test: TestOwner | undefined
  /** `expect.soft` handles the promise itself, which is no sign that the test awaits it. */
  soft: boolean
  /** Stops watching the function. Returns the verdict on what it has thrown so far, if there is one. */
  abandon: () => Error | undefined
}

/** An async check, and the promises chained to it. What the last ones reject with reaches nobody. */
export class AsyncCheck implements ChainListener {
  #state: 'running' | 'did not pass' | 'over' = 'running'
  #timesAwaited = 0
  /** The promises that nothing is chained to, each with its rejection once it has one. */
  readonly #lastLinks = new Map<Promise<unknown>, { error: unknown } | undefined>()
  readonly #onOver: (check: AsyncCheck) => void

  constructor(
    promise: CheckPromise<unknown>,
    readonly details: CheckDetails,
    onOver: (check: AsyncCheck) => void,
  ) {
    this.#onOver = onOver
    this.#lastLinks.set(promise, undefined)
    promise.reportTo(this)
  }

  get isAwaited(): boolean {
    return this.#timesAwaited > (this.details.soft ? 1 : 0)
  }

  get isPending(): boolean {
    return [...this.#lastLinks.values()].includes(undefined)
  }

  get lostErrors(): unknown[] {
    return [...this.#lastLinks.values()].flatMap(rejection => (rejection ? [rejection.error] : []))
  }

  chained(parent: Promise<unknown>, next: Promise<unknown>, awaits: boolean): void {
    // With nobody left to report it, a rejection must stay an unhandled one.
    if (this.#state === 'over') return
    if (awaits) this.#timesAwaited++
    this.#lastLinks.delete(parent)
    this.#lastLinks.set(next, undefined)
    if (this.#state === 'did not pass') this.#catchRejection(next)
  }

  /** Call it before the check's promise settles. A pass has nothing to lose, and so costs no handlers. */
  concluded(passed: boolean): void {
    if (this.#state !== 'running') return
    this.#state = passed ? 'over' : 'did not pass'
    if (passed) this.#onOver(this)
    else for (const link of this.#lastLinks.keys()) this.#catchRejection(link)
  }

  /** Call it once the check has been reported. A verdict that comes later still is not reported again. */
  close(): void {
    this.concluded(false)
    this.#state = 'over'
  }

  #catchRejection(link: Promise<unknown>): void {
    listenQuietly(link, rejection => {
      if (!this.#lastLinks.has(link)) return
      if (rejection) this.#lastLinks.set(link, rejection)
      else this.#lastLinks.delete(link)
      if (this.#lastLinks.size === 0) this.#onOver(this)
    })
  }
}

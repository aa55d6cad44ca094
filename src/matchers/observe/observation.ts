import type { Undo } from '../../core/base/patch'
import type { FailedResult } from '../../core/judge/judge'
import type { History, Recorded } from '../../watch/history'
import { type CaughtScope, type CheckSubscriber, starterOf, subscribers } from '../../watch/subscribers'
import type { CheckOwner, TestOwner } from '../../watch/work/origin'
import { currentOrigin } from '../../watch/work/tracker'

/** What happens while a function runs, before anyone asks what it means. */
export class Observation implements CheckSubscriber {
  value: unknown
  functionEnded = false
  readonly outer = subscribers.checksOnStack.at(-1) ?? starterOf(currentOrigin())
  wantsDebugger = true
  work: CheckOwner | undefined
  /** The background work that outlasted its limit. */
  unfinished: Error | undefined
  /** What a smoke test has stopped waiting for, in words, if it may yet have shown a fault. */
  leftPending: string | undefined
  /** Resolves when there is no more to see. A sync check has none. */
  done: Promise<void> | undefined
  /** Removes the sources that it has installed for itself. */
  undo: Undo | undefined
  /** What the function of a smoke test has returned as failed. */
  failed: { answers: FailedResult[]; children: FailedResult[] } | undefined
  /** What it has set `process.exitCode` to, other than 0. */
  exitCode: { code: number | string; ownerUnknown: boolean } | undefined
  /** The exceptions that had come to light when the function ended. */
  beforeEnd: ReadonlySet<History> | undefined
  #histories: Set<History> | undefined

  constructor(
    readonly countsReported: boolean,
    readonly caughtScope: CaughtScope,
    readonly countsLogged: boolean,
    readonly test: TestOwner | undefined,
  ) {}

  /** The function has returned or thrown, and its promise has settled. */
  end(): void {
    this.functionEnded = true
    this.beforeEnd = this.#histories && new Set(this.#histories)
  }

  take({ history }: Recorded): void {
    ;(this.#histories ??= new Set()).add(history)
  }

  /** What became of each exception that is this check's, in the order in which they came to light. */
  get fates(): Recorded[] {
    return this.#histories ? [...this.#histories].flatMap(history => history.fateIn(this) ?? []) : []
  }
}

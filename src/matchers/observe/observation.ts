import type { Undo } from '../../core/base/patch'
import type { History, Recorded } from '../../watch/history'
import type { CaughtScope, CheckSubscriber } from '../../watch/subscribers'
import type { CheckOwner, TestOwner } from '../../watch/work/origin'

/** What happens while a function runs, before anyone asks what it means. */
export class Observation implements CheckSubscriber {
  value: unknown
  functionEnded = false
  work: CheckOwner | undefined
  /** The background work that outlasted its limit. */
  unfinished: Error | undefined
  /** Resolves when there is no more to see. A sync check has none. */
  done: Promise<void> | undefined
  /** Removes the sources that it has installed for itself. */
  undo: Undo | undefined
  #histories: Set<History> | undefined

  constructor(
    readonly countsReported: boolean,
    readonly caughtScope: CaughtScope,
    readonly countsLogged: boolean,
    readonly test: TestOwner | undefined,
  ) {}

  take({ history }: Recorded): void {
    ;(this.#histories ??= new Set()).add(history)
  }

  /** What became of each exception that is this check's, in the order in which they came to light. */
  get fates(): Recorded[] {
    return this.#histories ? [...this.#histories].flatMap(history => history.fateIn(this) ?? []) : []
  }
}

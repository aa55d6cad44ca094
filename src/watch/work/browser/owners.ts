import type { CallSite } from '../../../core/base/call-site'
import type { Origin } from '../origin'
import type { Work } from '../work'

/** What the wrappers of a browser's functions need from its tracker. */
export interface Owners {
  /** Who starts the work that begins now. */
  readonly starter: Origin
  /** Notes a piece of work for its test and its check. `make` gets the stack, if a verdict may show that. */
  addWork(origin: Origin, type: string, make: (site: CallSite | undefined) => Work): void
  runCallback(origin: Origin, callback: () => unknown): void
  /** Notes whose an exception is, which work of `origin` has rejected with. */
  noteRejection(origin: Origin, reason: unknown): void
}

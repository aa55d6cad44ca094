import type { Work, WorkState } from './work'
import { stateOf } from './work-state'

/** The work that one owner has started. */
export class WorkList<Item extends Work = Work> {
  #work: Item[] = []

  add(work: Item): void {
    this.#work.push(work)
  }

  forgetEnded(): void {
    this.#work = this.#work.filter(work => stateOf(work) !== 'ended')
  }

  /** All that has not ended, or of that, what is in the `wanted` state. */
  pending(wanted?: WorkState): Item[] {
    return this.#work.filter(work => (wanted ? stateOf(work) === wanted : stateOf(work) !== 'ended'))
  }
}

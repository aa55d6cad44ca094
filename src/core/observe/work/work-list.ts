import type { Work, WorkState } from './work'
import { stateOf } from './work-state'

/** The work that one owner has started. It keeps nothing that it has seen to end. */
export class WorkList {
  #work: Work[] = []

  add(work: Work): void {
    this.#work.push(work)
  }

  thatIs(wanted: WorkState): Work[] {
    const found: Work[] = []
    this.#work = this.#work.filter(work => {
      const state = stateOf(work)
      if (state === wanted) found.push(work)
      return state !== 'ended'
    })
    return found
  }

  clear(): void {
    this.#work = []
  }
}

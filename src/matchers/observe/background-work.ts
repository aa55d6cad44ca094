import { type CallSite, callSite } from '../../core/base/call-site'
import type { CheckOwner } from '../../watch/work/origin'
import type { Work, WorkState } from '../../watch/work/work'
import { Chains } from './chains'

// A stack costs far more than the resource that it describes, so only the first of each type get one.
const STACKS_PER_TYPE = 100

/** What one background check has started. */
export class BackgroundWork implements CheckOwner {
  ended = false
  #work: Work[] = []
  readonly chains = new Chains()
  readonly #stacksTaken = new Map<string, number>()

  add(work: Work): void {
    this.#work.push(work)
  }

  /** The work that is in this state. What has ended is forgotten. */
  inState(wanted: WorkState): Work[] {
    this.#work = this.#work.filter(({ state }) => state !== 'ended')
    return this.#work.filter(({ state }) => state === wanted)
  }

  siteFor(type: string): CallSite | undefined {
    const taken = this.#stacksTaken.get(type) ?? 0
    if (taken === STACKS_PER_TYPE) return undefined
    this.#stacksTaken.set(type, taken + 1)
    return callSite(40)
  }

  /** Whether something may yet be completed from outside, such as a query on an older connection. */
  waitsForOthers(): boolean {
    return this.chains.isPending || this.inState('waiting').length > 0
  }

  end(): void {
    this.ended = true
    this.#work = []
    this.chains.end()
  }
}

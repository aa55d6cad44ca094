import { type CallSite, callSite } from '../../base/frames'
import type { Observation } from '../observation'
import type { CheckOwner } from '../work/origin'
import { WorkList } from '../work/work-list'
import { Chains } from './chains'

// A stack costs far more than the resource that it describes, so only the first of each type get one.
const STACKS_PER_TYPE = 100

/** What one background check has started. */
export class Watch implements CheckOwner {
  ended = false
  work = new WorkList()
  readonly chains = new Chains()
  readonly #stacksTaken = new Map<string, number>()

  constructor(readonly observation: Observation) {}

  siteFor(type: string): CallSite | undefined {
    const taken = this.#stacksTaken.get(type) ?? 0
    if (taken === STACKS_PER_TYPE) return undefined
    this.#stacksTaken.set(type, taken + 1)
    return callSite(40)
  }

  /** Whether something may yet be completed from outside, such as a query on an older connection. */
  waitsForOthers(): boolean {
    return this.chains.isPending || this.work.pending('waiting').length > 0
  }

  end(): void {
    this.ended = true
    this.work = new WorkList()
    this.chains.end()
  }
}

import { type CallSite, callSite } from '../../core/base/call-site'
import { type CheckOwner, openCheckOf, type TestOwner } from '../../watch/work/origin'
import type { Work, WorkState } from '../../watch/work/work'
import { WorkList } from '../../watch/work/work-list'
import { Chains } from './chains'

// A stack costs far more than the resource that it describes, so only the first of each type get one.
const STACKS_PER_TYPE = 100

/** What one background check has started. */
export class BackgroundWork extends WorkList<TestOwner | undefined> implements CheckOwner {
  readonly chains = new Chains()
  readonly #stacksTaken = new Map<string, number>()

  constructor(readonly outer: BackgroundWork | undefined) {
    super()
  }

  inState(wanted: WorkState): Work[] {
    return this.prune().flatMap(({ work }) => (work.state === wanted ? work : []))
  }

  siteFor(type: string): CallSite | undefined {
    const taken = this.#stacksTaken.get(type) ?? 0
    if (taken === STACKS_PER_TYPE) return undefined
    this.#stacksTaken.set(type, taken + 1)
    return callSite(40)
  }

  /** Whether something may yet be completed from outside, such as a query on an older connection. */
  waitsForOthers(): boolean {
    this.chains.forgetIdleWatchers()
    return this.chains.isPending || this.inState('waiting').length > 0
  }

  override close(): void {
    const heir = openCheckOf({ check: this.outer }) as BackgroundWork | undefined
    for (const { work, test } of this.prune()) heir?.add(work, test)
    this.chains.end(heir?.chains)
    super.close()
  }
}

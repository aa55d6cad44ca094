import { type CallSite, callSite, framesOf, isOwnFrame, locationOf } from '../../base/frames'
import type { Observation } from '../observation'
import type { Work } from './work'
import { stateOf } from './work-state'

// A stack costs far more than the resource that it describes, so only the first of each type get one.
const STACKS_PER_TYPE = 100
const STACKS_FOR_PROMISES = 300
const HOOK_FRAME = /^node:internal\/(?:async|promise)_hooks/

// Node's web streams, and so every fetch, leave chained promises that never settle.
function isChainedByNode(site: CallSite): boolean {
  const caller = framesOf(site).find(frame => !isOwnFrame(frame) && !HOOK_FRAME.test(locationOf(frame)))
  return caller !== undefined && locationOf(caller).startsWith('node:')
}

/** What one background check has started. It keeps nothing that has ended. */
export class Watch {
  ended = false
  #work: Work[] = []
  /** The chained promises whose turn has not come, by async id, with a stack if it is still to be read. */
  readonly #chained = new Map<number, CallSite | undefined>()
  readonly #stacksTaken = new Map<string, number>()
  #promiseStacksLeft = STACKS_FOR_PROMISES

  constructor(readonly observation: Observation) {}

  /** The current stack, unless enough resources of this type have had one. */
  siteFor(type: string): CallSite | undefined {
    const taken = this.#stacksTaken.get(type) ?? 0
    if (taken === STACKS_PER_TYPE) return undefined
    this.#stacksTaken.set(type, taken + 1)
    return callSite(40)
  }

  addWork(work: Work): void {
    // The body of a response can take any number of Node's own promises.
    if (work.type === 'FETCH') this.#promiseStacksLeft = Infinity
    this.#work.push(work)
  }

  addChainedPromise(id: number, parentId: number): void {
    // The new promise stands for its parent, which settles first.
    this.#chained.delete(parentId)
    this.#chained.set(id, this.#promiseStacksLeft-- > 0 ? callSite() : undefined)
  }

  promiseRuns(id: number): void {
    this.#chained.delete(id)
  }

  /** The work that would keep a Node process alive. */
  runningWork(): Work[] {
    const running: Work[] = []
    this.#work = this.#work.filter(work => {
      const state = stateOf(work)
      if (state === 'running') running.push(work)
      return state !== 'ended'
    })
    return running
  }

  /** Whether something may yet be completed from outside, such as a query on an older connection. */
  waitsForOthers(): boolean {
    for (const [id, site] of this.#chained) {
      if (site && isChainedByNode(site)) {
        this.#chained.delete(id)
        continue
      }
      this.#chained.set(id, undefined)
      return true
    }
    return this.#work.some(work => stateOf(work) === 'waiting')
  }

  end(): void {
    this.ended = true
    this.#work = []
    this.#chained.clear()
  }
}

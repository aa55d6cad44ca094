// A chained promise whose turn has not come may yet be completed from outside, by an older connection
// for one. It is waited for, unless it is certain that nothing can follow from it.
import { type CallSite, callSite, creatorsOf } from '../../core/base/call-site'
import { Array, NativePromise } from '../../core/base/intrinsics'
import { type Undo, wrapCalls } from '../../core/base/patch'
import { installOnce, shared } from '../../core/base/shared'

// A stack costs far more than its promise. A link without one is waited for.
const MAX_STACKS = 2000
const FRAMES = 14

// These promises may stay pending for good, and run no user code. Each pattern is for the frames that make one.
const IDLE_WATCHERS = [
  // Node watches a stream for as long as its body is unread.
  /^node:internal\/webstreams\/\w+ (?:setPromiseHandled|forwardReaderError)\n/,
  /^node:internal\/streams\/end-of-stream eosWeb\n.*\nnode:internal\/deps\/undici/,
  // A library stands in for a socket, whose write has called it. The request on that socket is work of its own.
  /^(?:.*[\\/]node_modules[\\/].*\n)+node:net (?:Socket\.)?_writev?\n/,
]

function isIdleWatcher(site: CallSite): boolean {
  const creators = creatorsOf(site).map(({ file, name }) => `${file} ${name}\n`)
  return IDLE_WATCHERS.some(pattern => pattern.test(creators.join('')))
}

const races = shared('races', () => ({
  /** The links of the `Promise.race` that is being called. */
  links: undefined as number[] | undefined,
}))

function wrapRace(): Undo {
  return wrapCalls('Promise.race', NativePromise, 'race', (race, args) => {
    const outer = races.links
    // Any other iterable runs code, which may chain promises of its own.
    races.links = Array.isArray(args[0]) ? [] : undefined
    try {
      return race(...args)
    } finally {
      races.links = outer
    }
  })
}

/** The promises that one check has chained, by async id, until their turn comes. */
export class Chains {
  readonly #links = new Map<number, { site?: CallSite | undefined; race?: number[] } | undefined>()
  #stacksLeft = MAX_STACKS
  readonly #undoRace = installOnce('Promise.race', wrapRace)

  add(id: number, parentId: number): void {
    const race = races.links
    if (race) {
      race.push(id)
      this.#links.set(id, { race })
      return
    }
    // The new link stands for its parent, which settles first. So it is waited for, whoever made it.
    const standsForParent = this.#links.delete(parentId)
    this.#links.set(id, !standsForParent && this.#stacksLeft-- > 0 ? { site: callSite(FRAMES) } : undefined)
  }

  turnCame(id: number): void {
    // The first to settle decides a race, which then ignores the others.
    for (const other of this.#links.get(id)?.race ?? []) this.#links.delete(other)
    this.#links.delete(id)
  }

  /** Reading a stack is slow, so this stops at the first link that has to be waited for. */
  forgetIdleWatchers(): void {
    for (const [id, link] of this.#links) {
      const site = link?.site
      if (link) link.site = undefined
      if (!site || !isIdleWatcher(site)) return
      this.#links.delete(id)
    }
  }

  /** Where the pending links were made, as far as that is known. */
  get sites(): (CallSite | undefined)[] {
    return [...this.#links.values()].map(link => link?.site)
  }

  get isPending(): boolean {
    return this.#links.size > 0
  }

  /** `heir` goes on to wait for the links that are left. */
  end(heir: Chains | undefined): void {
    if (heir) for (const [id, link] of this.#links) heir.#links.set(id, link)
    this.#links.clear()
    this.#undoRace()
  }
}

import { callSite } from '../../base/frames'
import { rawFramesOf } from '../../base/raw-frames'
import { shared } from '../../base/shared'
import { hasFrameOf } from '../libraries'
import { oversight } from '../overseer'
import { followBatchedCallbacks } from './batched-callbacks'
import { followFetches } from './fetches'
import { type NodeApis, nodeApis } from './node-apis'
import { openCheckOf, ORIGIN, type Origin, type Resource } from './origin'
import { interceptUncaught, type UncaughtEvent } from './uncaught'
import { canBeWork } from './work-state'

const { defineProperty } = Reflect

/** Hiding it is too slow for a promise. So it goes as a function, which the runners' printers do not look into. */
function mark(resource: object, origin: Origin | undefined): void {
  const value = typeof origin === 'object' ? Object.assign(function origin() {}, origin) : origin
  defineProperty(resource, ORIGIN, { value, writable: true, configurable: true })
}

/** Gives each async resource the origin of the code that made it, and each uncaught error to that owner. */
export class Tracker {
  readonly #node = nodeApis as NodeApis
  #holders = 0
  #uninstallers: (() => void)[] = []
  // A microtask or a batched callback that throws has left its context when the error is announced.
  readonly #queuedMicrotasks = new Map<number, Origin>()
  #originOfMicrotask: Origin | undefined
  #hasSeenCallback = false
  #thrownInBatch: { exception: unknown; origin: Origin } | undefined

  /** Tracks until `release` has been called as often. */
  hold(): void {
    if (this.#holders++ === 0) this.#install()
  }

  release(): void {
    if (--this.#holders > 0) return
    for (const uninstall of this.#uninstallers) uninstall()
    this.#queuedMicrotasks.clear()
    this.#originOfMicrotask = this.#thrownInBatch = undefined
  }

  /** The origin of the code that is running. */
  get running(): Origin | undefined {
    const resource = this.#node.executionAsyncResource() as Resource
    if (resource[ORIGIN]?.test?.hasEnded && 'hasRef' in resource) this.#handOverScheduler(resource[ORIGIN])
    return resource[ORIGIN]
  }

  /** A shared scheduler does the running test's work in a callback that an ended test has set. */
  #handOverScheduler(origin: Origin): void {
    const test = !this.#hasSeenCallback && oversight.overseer?.soleTest()
    this.#hasSeenCallback = true
    if (test && hasFrameOf('scheduler', rawFramesOf(callSite(Infinity))))
      this.enter({ ...origin, test, sharedWith: origin.test })
  }

  /** Gives `origin` to the rest of the running callback, and to all that it sets in motion. */
  enter(origin: Origin | undefined): void {
    mark(this.#node.executionAsyncResource(), origin)
  }

  runAs<Result>(origin: Origin, run: () => Result): Result {
    const outer = this.running
    this.enter(origin)
    try {
      return run()
    } finally {
      this.enter(outer)
    }
  }

  /** The origin of the work that threw `exception`, which is being announced now. */
  originOfThrown(exception: unknown): Origin | undefined {
    const batch = this.#thrownInBatch
    if (batch && batch.exception === exception) return batch.origin
    return this.running ?? (this.#node.executionAsyncId() === 0 ? this.#originOfMicrotask : undefined)
  }

  originOfUncaught(event: UncaughtEvent, [exception, promise]: unknown[]): Origin | undefined {
    return event === 'unhandledRejection' && promise
      ? (promise as Resource)[ORIGIN]
      : this.originOfThrown(exception)
  }

  #adopt(id: number, type: string, triggerId: number, resource: Resource): void {
    const origin = this.running
    if (!origin) return
    const check = openCheckOf(origin)
    if (!check && !origin.test) return
    if (type === 'PROMISE') {
      resource[ORIGIN] = origin
      if (check && triggerId !== this.#node.executionAsyncId()) check.chains.add(id, triggerId)
      return
    }
    const { test, firstSite } = origin
    const site = check?.siteFor(type) ?? test?.siteFor(type)
    mark(resource, site && !firstSite ? { ...origin, firstSite: site } : origin)
    if (type === 'Microtask') return void this.#queuedMicrotasks.set(id, origin)
    if (!canBeWork(type, resource)) return
    const work = { type, resource, site, firstSite }
    check?.work.add(work)
    test?.addWork(work)
  }

  #beforeCallback(id: number): void {
    ;(this.#node.executionAsyncResource() as Resource)[ORIGIN]?.check?.chains.turnCame(id)
    this.#hasSeenCallback = false
    this.#thrownInBatch = undefined
    this.#originOfMicrotask = this.#queuedMicrotasks.get(id)
    if (this.#originOfMicrotask) this.#queuedMicrotasks.delete(id)
  }

  #claim(route: UncaughtEvent, args: unknown[]): boolean {
    const [exception] = args
    const origin = this.originOfUncaught(route, args)
    const check = openCheckOf(origin)
    const { overseer } = oversight
    if (check) check.observation.add({ exception })
    else if (overseer) overseer.take({ exception, route, args, test: origin?.test })
    else oversight.onLate?.(route, args)
    return Boolean(check ?? overseer)
  }

  /** Makes `callback` run with the origin that is running now, whoever calls it. */
  bind(callback: (...args: unknown[]) => unknown): ((...args: unknown[]) => unknown) | undefined {
    const origin = this.running
    if (!origin || !(origin.test ?? openCheckOf(origin))) return undefined
    return (...args) => {
      try {
        return this.runAs(origin, () => callback(...args))
      } catch (exception) {
        this.#thrownInBatch = { exception, origin }
        throw exception
      }
    }
  }

  // There is no `destroy` hook, which would have Node track every promise for the garbage collector.
  #install(): void {
    const node = this.#node
    const hook = node.createHook({ init: this.#adopt.bind(this), before: this.#beforeCallback.bind(this) })
    hook.enable()
    this.#uninstallers = [
      () => hook.disable(),
      interceptUncaught(this.#claim.bind(this)),
      followFetches(node, request => this.#adopt(0, 'FETCH', 0, request)),
      followBatchedCallbacks(this),
    ]
  }
}

/** One for all copies of the package, or they would undo each other's hold on `process`. */
export const theTracker = (): Tracker => shared('tracker', () => new Tracker())

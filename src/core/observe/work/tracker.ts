import { callSite } from '../../base/frames'
import { NOTHING_TO_UNDO, type Undo, undoAll } from '../../base/patch'
import { rawFramesOf } from '../../base/raw-frames'
import { shared } from '../../base/shared'
import { guardLink } from '../guard-link'
import { hasFrameOf } from '../libraries'
import { wrapBatchedCallbacks } from './batched-callbacks'
import { watchFetches } from './fetches'
import { type NodeApis, nodeApis } from './node-apis'
import { markOrigin, markPromise, openCheckOf, type Origin, originOf } from './origin'
import { interceptUncaught, type UncaughtEvent } from './uncaught'
import { canBeWork } from './work-state'

/** Gives each async resource the origin of the code that made it, and each uncaught error to that owner. */
export class Tracker {
  #users = 0
  #undo = NOTHING_TO_UNDO
  // A microtask or a batched callback that throws has left its context when the error is announced.
  readonly #queuedMicrotasks = new Map<number, Origin>()
  #originOfMicrotask: Origin | undefined
  #thrownInBatch: { exception: unknown; origin: Origin } | undefined
  /** A cache for the running callback, since the answer takes a stack. */
  #isSchedulerCallback: boolean | undefined

  constructor(readonly node: NodeApis) {}

  /** Tracks until each caller has called its undo. */
  install(): Undo {
    if (this.#users++ === 0) this.#undo = this.#installHooks()
    return () => {
      if (--this.#users > 0) return
      this.#undo()
      this.#queuedMicrotasks.clear()
      this.#originOfMicrotask = this.#thrownInBatch = undefined
    }
  }

  /** The origin of the code that is running. */
  get currentOrigin(): Origin | undefined {
    const resource = this.node.executionAsyncResource()
    const origin = originOf(resource)
    if (!origin?.test?.hasEnded || !('hasRef' in resource)) return origin
    // A scheduler that all tests share does the running test's work in a callback that an ended test has set.
    const test = guardLink.guard?.soleTest()
    return test && this.#isInScheduler() ? { ...origin, test, sharedWith: origin.test } : origin
  }

  #isInScheduler(): boolean {
    return (this.#isSchedulerCallback ??= hasFrameOf('scheduler', rawFramesOf(callSite(Infinity))))
  }

  /** Gives `origin` to the rest of the running callback, and to all that it sets in motion. */
  enter(origin: Origin | undefined): void {
    markOrigin(this.node.executionAsyncResource(), origin)
  }

  runAs<Result>(origin: Origin, run: () => Result): Result {
    const outer = this.currentOrigin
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
    return this.currentOrigin ?? (this.node.executionAsyncId() === 0 ? this.#originOfMicrotask : undefined)
  }

  originOfUncaught(event: UncaughtEvent, [exception, promise]: unknown[]): Origin | undefined {
    return event === 'unhandledRejection' && promise ? originOf(promise) : this.originOfThrown(exception)
  }

  #onResource(id: number, type: string, triggerId: number, resource: object): void {
    const origin = this.currentOrigin
    if (!origin) return
    const check = openCheckOf(origin)
    if (!check && !origin.test) return
    if (type === 'PROMISE') {
      markPromise(resource, origin)
      if (check && triggerId !== this.node.executionAsyncId()) check.chains.add(id, triggerId)
      return
    }
    const { test, firstSite } = origin
    const site = check?.siteFor(type) ?? test?.workLog.siteFor(type)
    markOrigin(resource, site && !firstSite ? { ...origin, firstSite: site } : origin)
    if (type === 'Microtask') return void this.#queuedMicrotasks.set(id, origin)
    if (!canBeWork(type, resource)) return
    const work = { type, resource, site, firstSite }
    check?.work.add(work)
    test?.workLog.add(work, test)
  }

  #beforeCallback(id: number): void {
    originOf(this.node.executionAsyncResource())?.check?.chains.turnCame(id)
    this.#isSchedulerCallback = undefined
    this.#thrownInBatch = undefined
    this.#originOfMicrotask = this.#queuedMicrotasks.get(id)
    if (this.#originOfMicrotask) this.#queuedMicrotasks.delete(id)
  }

  #claim(route: UncaughtEvent, args: unknown[]): boolean {
    const [exception] = args
    const origin = this.originOfUncaught(route, args)
    const check = openCheckOf(origin)
    if (!check) return guardLink.onUncaught?.(route, args, origin?.test) ?? false
    check.observation.add({ exception })
    return true
  }

  /** Makes `callback` run with the origin that is running now, whoever calls it. */
  bind(callback: (...args: unknown[]) => unknown): ((...args: unknown[]) => unknown) | undefined {
    const origin = this.currentOrigin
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
  #installHooks(): Undo {
    const { node } = this
    const hook = node.createHook({
      init: this.#onResource.bind(this),
      before: this.#beforeCallback.bind(this),
    })
    hook.enable()
    return undoAll([
      () => hook.disable(),
      interceptUncaught(node.process, this.#claim.bind(this)),
      watchFetches(node, request => this.#onResource(0, 'FETCH', 0, request)),
      wrapBatchedCallbacks(this),
    ])
  }
}

/** Nothing where work cannot be tracked. All copies of the package share one, or they would undo each other's patches. */
export function workTracker(): Tracker | undefined {
  const node = nodeApis()
  return node && shared('tracker', () => new Tracker(node))
}

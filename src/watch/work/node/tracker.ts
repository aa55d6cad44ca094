import { callSite, framesAt } from '../../../core/base/call-site'
import { type Undo, undoAll } from '../../../core/base/patch'
import { installOnce } from '../../../core/base/shared'
import { attempt } from '../../../core/base/values'
import { hasFrameOf } from '../../libraries'
import { soleRunningTest, soleSmokeTest } from '../../subscribers'
import { openCheckOf, type Origin } from '../origin'
import { type Tracker, tracking } from '../tracker'
import { wrapBatchedCallbacks } from './batched-callbacks'
import { watchFetches } from './fetches'
import { markOrigin, markPromise, originOf } from './marks'
import { type NodeApis, nodeApis } from './node-apis'
import { canBeWork, NodeWork } from './node-work'

/** Gives each async resource the origin of the code that made it. */
export class NodeTracker implements Tracker {
  readonly isCertain = true
  // A microtask or a batched callback that throws has left its context when the error is announced.
  readonly #queuedMicrotasks = new Map<number, Origin>()
  #originOfMicrotask: Origin | undefined
  #thrownInBatch: { exception: unknown; origin: Origin } | undefined
  /** A cache for the running callback, since the answer takes a stack. */
  #isSchedulerCallback: boolean | undefined

  constructor(readonly node: NodeApis) {}

  /** Tracks until each caller has called its undo. */
  install(): Undo {
    return installOnce('async hook', () => this.#installHooks())
  }

  get currentOrigin(): Origin | undefined {
    const resource = this.node.executionAsyncResource()
    const origin = originOf(resource)
    if (!('hasRef' in resource)) return origin
    // A scheduler that all tests share does the running test's work in a callback that an ended test has set. It
    // does a smoke test's work in one that is older than the check.
    const test = origin?.test?.hasEnded ? soleRunningTest() : undefined
    const smokeTest = openCheckOf(origin) ? undefined : soleSmokeTest()
    const isOfNeighbour = origin?.test?.hasEnded === false && origin.test !== smokeTest?.test
    const check = isOfNeighbour ? undefined : smokeTest?.work
    if (!(test ?? check) || !this.#isInScheduler()) return origin
    return { ...origin, ...(check && { check }), ...(test && { test, sharedWith: origin?.test }) }
  }

  #isInScheduler(): boolean {
    return (this.#isSchedulerCallback ??= hasFrameOf('scheduler', framesAt(callSite(Infinity))))
  }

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

  originOfThrown(exception: unknown): Origin | undefined {
    const batch = this.#thrownInBatch
    if (batch && batch.exception === exception) return batch.origin
    return this.currentOrigin ?? (this.node.executionAsyncId() === 0 ? this.#originOfMicrotask : undefined)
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
    // Node dies of an exception in a hook, as when a spy on a method of strings throws.
    attempt(() => this.#onWork(id, type, resource, origin))
  }

  #onWork(id: number, type: string, resource: object, origin: Origin): void {
    const check = openCheckOf(origin)
    const { test, firstSite } = origin
    const site = check?.siteFor(type) ?? test?.workList.siteFor(type)
    markOrigin(resource, site && !firstSite ? { ...origin, firstSite: site } : origin)
    if (type === 'Microtask') return void this.#queuedMicrotasks.set(id, origin)
    if (!canBeWork(type, resource)) return
    const work = new NodeWork(type, resource, site, firstSite)
    check?.add(work, test)
    test?.workList.add(work, test)
  }

  #beforeCallback(id: number): void {
    openCheckOf(originOf(this.node.executionAsyncResource()))?.chains.turnCame(id)
    this.#isSchedulerCallback = undefined
    this.#thrownInBatch = undefined
    this.#originOfMicrotask = this.#queuedMicrotasks.get(id)
    if (this.#originOfMicrotask) this.#queuedMicrotasks.delete(id)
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
      () => {
        hook.disable()
        this.#queuedMicrotasks.clear()
        this.#originOfMicrotask = this.#thrownInBatch = undefined
      },
      watchFetches(node, request => this.#onResource(0, 'FETCH', 0, request)),
      wrapBatchedCallbacks(this),
    ])
  }
}

/** Nothing where Node's async hooks are missing. */
export function nodeTracker(): NodeTracker | undefined {
  const node = nodeApis()
  return node && ((tracking.tracker ??= new NodeTracker(node)) as NodeTracker)
}

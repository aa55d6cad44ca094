import type { CallSite } from '../../base/frames'
import { followAnimationFrames } from './animation-frames'
import { followFetches } from './fetches'
import type { NodeApis } from './node-apis'
import { interceptUncaught } from './uncaught'
import type { Watch } from './watch'
import { canBeWork } from './work-state'

const OWNER = Symbol('expect-no-throw.owner')

interface Owner {
  watch: Watch
  /** Where this line of callbacks began. Node makes many resources a tick after the user's call. */
  firstSite?: CallSite | undefined
}

interface Resource {
  [OWNER]?: Owner
}

function ownerOf(resource: Resource): Owner | undefined {
  const owner = resource[OWNER]
  return owner?.watch.ended ? undefined : owner
}

/** Gives each async resource to the watch whose code was running when it was made. */
export class Tracker {
  readonly #node: NodeApis
  #watches: Watch[] = []
  #uninstallers: (() => void)[] = []
  // A microtask or an animation frame that throws has left its context when the error is announced.
  readonly #queuedMicrotasks = new Map<number, Watch>()
  #watchOfMicrotask: Watch | undefined
  #thrownByFrame: { exception: unknown; watch: Watch } | undefined

  constructor(node: NodeApis) {
    this.#node = node
  }

  /** Calls `start`, and attributes to `watch` everything that it sets in motion. */
  begin(watch: Watch, start: () => void): void {
    const scope = new this.#node.AsyncResource('expect-no-throw')
    Object.assign(scope, { [OWNER]: { watch } })
    if (this.#watches.push(watch) === 1) this.#install()
    scope.runInAsyncScope(start)
  }

  end(watch: Watch): void {
    watch.end()
    this.#watches = this.#watches.filter(other => other !== watch)
    if (this.#watches.length > 0) return
    for (const uninstall of this.#uninstallers) uninstall()
    this.#queuedMicrotasks.clear()
    this.#watchOfMicrotask = this.#thrownByFrame = undefined
  }

  /** The watch whose work threw `exception`, which is being announced now. */
  watchThatThrew(exception: unknown): Watch | undefined {
    const frame = this.#thrownByFrame
    if (frame && frame.exception === exception) return frame.watch
    return this.#node.executionAsyncId() === 0 ? this.#watchOfMicrotask : this.#runningOwner()?.watch
  }

  #runningOwner(): Owner | undefined {
    return ownerOf(this.#node.executionAsyncResource())
  }

  #adopt(id: number, type: string, triggerId: number, resource: Resource): void {
    const owner = this.#runningOwner()
    if (!owner) return
    const { watch, firstSite } = owner
    resource[OWNER] = owner
    if (type === 'PROMISE') {
      if (triggerId !== this.#node.executionAsyncId()) watch.addChainedPromise(id, triggerId)
      return
    }
    const site = watch.siteFor(type)
    if (site && !firstSite) resource[OWNER] = { watch, firstSite: site }
    if (type === 'Microtask') this.#queuedMicrotasks.set(id, watch)
    else if (canBeWork(type, resource)) watch.addWork({ type, resource, site, firstSite })
  }

  #beforeCallback(id: number): void {
    for (const watch of this.#watches) watch.promiseRuns(id)
    this.#watchOfMicrotask = this.#queuedMicrotasks.get(id)
    if (this.#watchOfMicrotask) this.#queuedMicrotasks.delete(id)
  }

  #claim(exception: unknown, rejected?: object): boolean {
    const watch = rejected ? ownerOf(rejected)?.watch : this.watchThatThrew(exception)
    if (!watch || watch.ended) return false
    watch.observation.add({ exception })
    return true
  }

  // There is no `destroy` hook, which would have Node track every promise for the garbage collector.
  #install(): void {
    const node = this.#node
    const hook = node.createHook({ init: this.#adopt.bind(this), before: this.#beforeCallback.bind(this) })
    hook.enable()
    this.#uninstallers = [
      () => hook.disable(),
      interceptUncaught(node, this.#claim.bind(this)),
      followFetches(node, request => this.#adopt(0, 'FETCH', 0, request)),
      followAnimationFrames(
        node,
        () => this.#runningOwner()?.watch,
        (exception, watch) => (this.#thrownByFrame = { exception, watch }),
      ),
    ]
  }
}

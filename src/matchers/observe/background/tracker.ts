import type * as AsyncHooks from 'node:async_hooks'
import type * as Channels from 'node:diagnostics_channel'
import type { CallSite } from '../../base/frames'
import { interceptUncaught } from './uncaught'
import type { Work } from './work'

// A fetch over a connection that is already open makes no resource, so it is found this way.
const FETCH_CHANNEL = 'undici:request:create'

/** What one background check has started, and what that has thrown. */
export interface Watch {
  thrown: unknown[]
  work: Map<number, Work>
}

interface OpenWatch extends Watch {
  promiseIds: Set<number>
}

export interface Tracker {
  /** Calls `start` and attributes to the returned watch everything that it sets in motion. */
  begin(start: (watch: Watch) => void): Watch
  end(watch: Watch): void
}

/** A resource belongs to the watch whose code was running when it was made. */
export function createTracker(hooks: typeof AsyncHooks, channels: typeof Channels): Tracker {
  const watches = new Set<Watch>()
  const watchByResource = new WeakMap<object, OpenWatch>()
  const originByResource = new WeakMap<object, CallSite>()
  const watchByWorkId = new Map<number, Watch>()
  let microtaskOwner: Watch | undefined
  let lastFetchId = 0
  let uninstall: (() => void) | undefined

  function ownerOf(resource: object): OpenWatch | undefined {
    const watch = watchByResource.get(resource)
    return watch && watches.has(watch) ? watch : undefined
  }

  function init(id: number, type: string, triggerId: number, resource: object): void {
    const parent = hooks.executionAsyncResource()
    const watch = ownerOf(parent)
    if (!watch) return
    watchByResource.set(resource, watch)
    if (type === 'PROMISE') {
      // Our own promises end with the timers and I/O behind them, or never. One that is chained
      // to an older promise has nothing else to stand for it.
      watch.promiseIds.add(id)
      if (triggerId === hooks.executionAsyncId() || watch.promiseIds.has(triggerId)) return
    }
    const site = new Error()
    const origin = originByResource.get(parent) ?? site
    originByResource.set(resource, origin)
    watch.work.set(id, { type, resource, site, origin })
    watchByWorkId.set(id, watch)
  }

  function before(id: number): void {
    const watch = watchByWorkId.get(id)
    microtaskOwner = watch?.work.get(id)?.type === 'Microtask' ? watch : undefined
  }

  function finish(id: number): void {
    watchByWorkId.get(id)?.work.delete(id)
    watchByWorkId.delete(id)
  }

  function claim(error: unknown, rejected?: object): boolean {
    // A microtask that throws has left its context by the time the error is announced.
    const outsideAnyContext = !rejected && hooks.executionAsyncId() === 0
    const watch = outsideAnyContext ? microtaskOwner : ownerOf(rejected ?? hooks.executionAsyncResource())
    if (!watch || !watches.has(watch)) return false
    watch.thrown.push(error)
    return true
  }

  function onFetch(message: unknown): void {
    // Negative, to stay clear of Node's own ids.
    init(--lastFetchId, 'FETCH', 0, (message as { request: object }).request)
  }

  function install(): () => void {
    const hook = hooks.createHook({ init, before, destroy: finish, promiseResolve: finish }).enable()
    const stopIntercepting = interceptUncaught(claim)
    channels.subscribe(FETCH_CHANNEL, onFetch)
    return () => {
      channels.unsubscribe(FETCH_CHANNEL, onFetch)
      stopIntercepting()
      hook.disable()
    }
  }

  return {
    begin(start) {
      const watch: OpenWatch = { thrown: [], work: new Map(), promiseIds: new Set() }
      const scope = new hooks.AsyncResource('expect-no-throw')
      watchByResource.set(scope, watch)
      watches.add(watch)
      uninstall ??= install()
      scope.runInAsyncScope(start, undefined, watch)
      return watch
    },
    end(watch) {
      for (const id of watch.work.keys()) finish(id)
      watches.delete(watch)
      if (watches.size > 0) return
      uninstall?.()
      uninstall = microtaskOwner = undefined
    },
  }
}

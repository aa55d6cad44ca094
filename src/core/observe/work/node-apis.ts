import { builtin } from '../../base/node'
import { attempt } from '../../base/values'

const asyncHooks = builtin('async_hooks', 'createHook', 'executionAsyncId', 'executionAsyncResource')
const channels = builtin('diagnostics_channel', 'subscribe', 'unsubscribe')

/** What watching needs from Node, taken before any test can mock it. Nothing in a browser. */
export const nodeApis = asyncHooks && channels && { ...asyncHooks, ...channels }

export type NodeApis = NonNullable<typeof nodeApis>

let hooksWork: boolean | undefined

// Bun has the module, but never calls a hook.
function seesPromises({ createHook }: NodeApis): boolean {
  const seen = new Set<object>()
  const hook = createHook({ init: (_id, _type, _trigger, resource) => void seen.add(resource) }).enable()
  const promise = (async () => {})()
  hook.disable()
  return seen.has(promise)
}

/** Why work cannot be tracked here, or nothing if it can. */
export function trackingObstacle(): string | undefined {
  hooksWork ??= attempt(() => nodeApis && seesPromises(nodeApis)) ?? false
  return hooksWork ? undefined : 'needs Node 20.16, 22.3 or newer, whose async hooks this runtime lacks.'
}

import { builtin, threadProcess } from '../../../core/base/node'
import { attempt } from '../../../core/base/values'

const asyncHooks = builtin('async_hooks', 'createHook', 'executionAsyncId', 'executionAsyncResource')
const channels = builtin('diagnostics_channel', 'subscribe', 'unsubscribe')

const found = asyncHooks &&
  channels &&
  threadProcess && { ...asyncHooks, ...channels, process: threadProcess }

/** What tracking needs from Node, taken before any test can mock it. */
export type NodeApis = NonNullable<typeof found>

let hooksWork: boolean | undefined

// Bun has the module, but never calls a hook.
function seesPromises({ createHook }: NodeApis): boolean {
  const seen = new Set<object>()
  const hook = createHook({ init: (_id, _type, _trigger, resource) => void seen.add(resource) }).enable()
  const promise = (async () => {})()
  hook.disable()
  return seen.has(promise)
}

/** Nothing where work cannot be tracked, as in a browser or in Bun. */
export function nodeApis(): NodeApis | undefined {
  hooksWork ??= attempt(() => found && seesPromises(found)) ?? false
  return hooksWork ? found : undefined
}

export const NO_TRACKING = 'needs Node 20.16, 22.3 or newer, whose async hooks this runtime lacks.'

import { builtin } from '../../base/node'

const asyncHooks = builtin(
  'async_hooks',
  'AsyncResource',
  'createHook',
  'executionAsyncId',
  'executionAsyncResource',
)
const channels = builtin('diagnostics_channel', 'subscribe', 'unsubscribe')
const vm = builtin('vm', 'runInThisContext')

/** What watching needs from Node, taken before any test can mock it. Nothing in a browser. */
export const nodeApis = asyncHooks && channels && vm && { ...asyncHooks, ...channels, ...vm }

export type NodeApis = NonNullable<typeof nodeApis>

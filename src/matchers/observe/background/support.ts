import { attempt } from '../../base/values'
import { type NodeApis, nodeApis } from './node-apis'

let hooksWork: boolean | undefined

// Bun has the module, but never calls a hook.
function seesPromises({ createHook }: NodeApis): boolean {
  const seen = new Set<object>()
  const hook = createHook({ init: (_id, _type, _trigger, resource) => void seen.add(resource) }).enable()
  const promise = (async () => {})()
  hook.disable()
  return seen.has(promise)
}

/** Why background work cannot be watched here, or nothing if it can. */
export function backgroundObstacle(): string | undefined {
  const instead = 'Return or await the work in the function instead.'
  hooksWork ??= attempt(() => nodeApis && seesPromises(nodeApis)) ?? false
  if (!hooksWork) {
    return `background: true needs Node 20.16, 22.3 or newer, whose async hooks this runtime lacks. ${instead}`
  }
  if ('__zone_symbol__Promise' in globalThis) {
    return `background: true cannot watch beside zone.js, whose promises keep a dropped rejection to themselves. ${instead}`
  }
  return undefined
}

import { builtin } from '../core/base/node'
import { nodeApis } from '../core/observe/work/node-apis'
import { ORIGIN, type Resource } from '../core/observe/work/origin'

const v8 = builtin('v8', 'promiseHooks')
// Read once: in Jest's sandbox every look at a global is slow.
const { getOwnPropertySymbols } = Object
const { defineProperty } = Reflect
const HIDDEN = { enumerable: false }

/**
 * While an async hook is on, Node marks every promise with its ids, which would show in snapshots and
 * make `toEqual` tell two promises apart. Call it once tracking is on, so that it comes after each mark.
 */
export function hideMarks(): () => void {
  const hook = nodeApis?.createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'PROMISE' && !(ORIGIN in resource)) return
      for (const key of type === 'PROMISE' ? getOwnPropertySymbols(resource) : [ORIGIN])
        defineProperty(resource, key, HIDDEN)
    },
  })
  hook?.enable()
  return () => hook?.disable()
}

/** Tells of each promise that no test has made as it settles. Its rejection may be announced tests later. */
export function followOwnerlessPromises(onSettled: (promise: object) => void): () => void {
  const stop = v8?.promiseHooks.onSettled(promise => {
    if (!(promise as Resource)[ORIGIN]?.test) onSettled(promise)
  })
  return stop as () => void
}

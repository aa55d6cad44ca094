// While an async hook is on, each promise carries symbols: Node's ids and our origin. Those would show in
// snapshots and make `toEqual` tell two promises apart. Hiding them is slow, so it is done when something looks.
import { NativePromise, Object, Reflect } from '../../../core/base/intrinsics'
import { builtin, PROMISE_PROTOTYPES } from '../../../core/base/node'
import { patch, type Undo, undoAll, wrapCalls } from '../../../core/base/patch'
import { ORIGIN } from './marks'
import type { NodeApis } from './node-apis'

const types = builtin('util', 'types')?.types
const { getOwnPropertySymbols } = Object
const NODE_ID = /^(?:(?:trigger_)?async_id_symbol|destroyed)$/

const isPromise = (value: unknown): value is object =>
  typeof value === 'object' && types?.isPromise(value) === true

/** Before Node 24, an AsyncLocalStorage turns on an async hook too, and puts its store on each promise. */
const isStore = (key: symbol): boolean => key.description === 'kResourceStore'
const hasStore = (promise: object): boolean => getOwnPropertySymbols(promise).some(isStore)
const isNodeId = (key: symbol): boolean => NODE_ID.test(key.description ?? '')

/** The symbols that a promise would not have without this package. */
function addedMarks(promise: object, idsAreOurs = !hasStore(NativePromise.resolve())): symbol[] {
  return getOwnPropertySymbols(promise).filter(key => key === ORIGIN || (idsAreOurs && isNodeId(key)))
}

function hide(promise: object, keys: symbol[]): void {
  for (const key of keys) Reflect.defineProperty(promise, key, { enumerable: false })
}

function tagOfPromise(this: unknown): string {
  if (isPromise(this)) hide(this, addedMarks(this))
  return 'Promise'
}

export function hidePromiseMarks(): Undo {
  // The runners' matchers and snapshots ask for symbols, and Jest 29 also compares those that are not enumerable.
  const undoSymbols = wrapCalls(
    'Object.getOwnPropertySymbols',
    globalThis.Object,
    'getOwnPropertySymbols',
    (call, args) => {
      const [value] = args
      const keys = call(...args) as symbol[]
      const added = isPromise(value) && addedMarks(value)
      return added ? keys.filter(key => !added.includes(key)) : keys
    },
  )
  // node:assert and the console have their own copy of that function, but they ask for the tag first.
  const undoTags = [...PROMISE_PROTOTYPES].map(prototype =>
    patch('Promise.prototype[Symbol.toStringTag]', prototype, Symbol.toStringTag, {
      get: tagOfPromise,
    }),
  )
  return undoAll([undoSymbols, ...undoTags])
}

/** Hides the marks of each promise as it is made. This reaches the sandbox of a later file, where we patch nothing. */
export function hideMarksOfNewPromises(node: NodeApis): Undo {
  function init(_id: number, type: string, _triggerId: number, promise: object): void {
    if (type === 'PROMISE') hide(promise, addedMarks(promise, !hasStore(promise)))
  }
  const hook = node.createHook({ init }).enable()
  return () => hook.disable()
}

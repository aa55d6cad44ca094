import { Object, Reflect } from '../base/intrinsics'
import {
  attempt,
  classOf,
  isObject,
  MAX_PROTOTYPES,
  prototypeOf,
  read,
  readString,
  sourceOf,
} from '../base/values'

const BUILT_IN_ERROR = /^function (\w*Error)\(\) \{\s*\[native code\]/

/** Whether `fn` is a `class` or a built-in constructor, as opposed to something that can be called. */
export function needsNew(fn: object): boolean {
  const prototype = Object.getOwnPropertyDescriptor(fn, 'prototype')
  return prototype?.writable === false && /^class\b|\[native code\]\s*\}$/.test(sourceOf(fn))
}

/** Like `needsNew`, but also knows constructors that were written as, or compiled to, a `function`. */
export function isClass(fn: object): boolean {
  const prototype = read(fn, 'prototype')
  if (!isObject(prototype) || read(fn, '_isMockFunction') === true) return false
  const inherits = isObject(prototypeOf(prototypeOf(prototype)))
  return inherits || needsNew(fn) || Reflect.ownKeys(prototype).length > 1
}

// Node and jsdom each write their own DOMException in JavaScript, so it has no native source.
function builtInName(type: unknown): string | undefined {
  const name = readString(type, 'name')
  if (name === 'DOMException' && read(read(type, 'prototype'), Symbol.toStringTag) === name) return name
  return name?.endsWith('Error') ? BUILT_IN_ERROR.exec(sourceOf(type))?.[1] : undefined
}

export const isBuiltInErrorClass = (type: unknown): boolean => builtInName(type) !== undefined

export function isInstance(value: unknown, type: unknown, exact: boolean): boolean {
  if (!isObject(value) || typeof type !== 'function') return false
  if (exact ? prototypeOf(value) === type.prototype : attempt(() => value instanceof type)) return true
  const name = builtInName(type)
  if (name === undefined) return false
  let link: unknown = value
  for (let step = 0; step < (exact ? 1 : MAX_PROTOTYPES) && isObject(link); step++) {
    if (builtInName(classOf(link)) === name) return true
    link = prototypeOf(link)
  }
  return false
}

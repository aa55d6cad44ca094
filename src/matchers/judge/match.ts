import { isClass, isInstance } from './classes'
import { hasFields, isLikeError, matchesText } from './fields'
import type { Named } from '../base/types'
import {
  isAsymmetricMatcher,
  isError,
  isObject,
  isRegExp,
  isThenable,
  read,
  readString,
} from '../base/values'

function satisfies(thrown: unknown, predicate: (thrown: unknown) => unknown): boolean {
  // An old-style `function Failure() { this.x = … }` looks just like a predicate. Given a `this` of
  // its own it runs harmlessly, and an instance that it hands back is no yes.
  const prototype = read(predicate, 'prototype')
  const answer = predicate.call(isObject(prototype) ? Object.create(prototype) : undefined, thrown)
  if (!isThenable(answer)) return Boolean(answer) && !isInstance(answer, predicate, false)
  answer.then(undefined, () => {})
  throw new TypeError('The predicate returned a promise, which is always truthy. Make it synchronous.')
}

/** Whether `thrown` is the exception that `named` names. Throws only what a predicate or matcher throws. */
export function matches(thrown: unknown, named: Named, exact: boolean): boolean {
  if (Array.isArray(named)) return named.some((member: Named) => matches(thrown, member, exact))
  if (typeof named === 'function') {
    if (isClass(named)) return isInstance(thrown, named, exact)
    return isInstance(thrown, named, exact) || satisfies(thrown, named as (thrown: unknown) => unknown)
  }
  if (typeof named === 'string' || isRegExp(named)) {
    const text = typeof thrown === 'string' ? thrown : readString(thrown, 'message')
    if (text === undefined) return false
    return typeof named === 'string' ? text.includes(named) : matchesText(text, named)
  }
  if (isAsymmetricMatcher(named)) return Boolean(named.asymmetricMatch(thrown))
  return isError(named) ? isLikeError(thrown, named, exact) : hasFields(thrown, named)
}

import { Object, Reflect } from '../base/intrinsics'
import {
  attempt,
  isAsymmetricMatcher,
  isError,
  isObject,
  isThenable,
  prototypeOf,
  reachable,
  read,
} from '../base/values'
import { isInstance } from './classes'

const MAX_PARTS = 1000

/** `built` means that the function is a factory: it made an error or a matcher, whatever it was given. */
export type PredicateAnswer = 'yes' | 'no' | 'built'

// Inherited keys count, since a class may have a getter for its cause.
const fieldsOf = (value: object): unknown[] =>
  (typeof value === 'function' ? [] : [value, prototypeOf(value)])
    .flatMap(owner => attempt(() => Reflect.ownKeys(owner as object)) ?? [])
    .map(key => read(value, key))

/** Whether `part` is `whole`, or can be reached through its fields, as a cause or a member can. */
const isPartOf = (part: unknown, whole: unknown): boolean => reachable([whole], MAX_PARTS, fieldsOf).has(part)

export function ask(predicate: (thrown: unknown) => unknown, thrown: unknown): PredicateAnswer {
  // An old-style `function Failure() { this.x = … }` looks just like a predicate. Given a `this` of
  // its own it runs harmlessly, and an instance that it hands back is no yes.
  const prototype = read(predicate, 'prototype')
  const answer = predicate.call(isObject(prototype) ? Object.create(prototype) : undefined, thrown)
  if (isThenable(answer)) {
    answer.then(undefined, () => {})
    throw new TypeError('The predicate returned a promise, which is always truthy. Make it synchronous.')
  }
  if (!answer || isInstance(answer, predicate, false)) return 'no'
  const namesAnException = isError(answer) || typeof answer === 'function' || isAsymmetricMatcher(answer)
  return namesAnException && !isPartOf(answer, thrown) ? 'built' : 'yes'
}

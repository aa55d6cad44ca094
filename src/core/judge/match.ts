import { Array } from '../base/intrinsics'
import type { Named } from '../base/types'
import { isAsymmetricMatcher, isError, isRegExp, readString } from '../base/values'
import { isClass, isInstance } from './classes'
import { hasFields, isLikeError, matchesText } from './fields'
import { ask } from './predicate'

/**
 * Whether `thrown` is the exception that `named` names. Throws only what a predicate or matcher throws.
 * Calls `onFactory` when what stands as a predicate turns out to be a factory.
 */
export function matches(thrown: unknown, named: Named, exact: boolean, onFactory: () => void): boolean {
  if (Array.isArray(named)) return named.some((member: Named) => matches(thrown, member, exact, onFactory))
  if (typeof named === 'function') {
    if (isInstance(thrown, named, exact)) return true
    if (isClass(named)) return false
    const answer = ask(named as (thrown: unknown) => unknown, thrown)
    if (answer === 'built') onFactory()
    return answer === 'yes'
  }
  if (typeof named === 'string' || isRegExp(named)) {
    const text = typeof thrown === 'string' ? thrown : readString(thrown, 'message')
    if (text === undefined) return false
    return typeof named === 'string' ? text.includes(named) : matchesText(text, named)
  }
  if (isAsymmetricMatcher(named)) return Boolean(named.asymmetricMatch(thrown))
  return isError(named) ? isLikeError(thrown, named, exact) : hasFields(thrown, named)
}

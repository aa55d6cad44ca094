import { JSON, Object, Reflect } from '../base/intrinsics'
import {
  attempt,
  classOf,
  isAsymmetricMatcher,
  isError,
  isObject,
  isPlainObject,
  isRegExp,
  read,
  tagOf,
  textOf,
} from '../base/values'
import { isInstance } from './classes'

/** The pairs under comparison, so that cycles end. */
type Path = readonly (readonly [actual: object, wanted: object])[]

// `search` ignores `lastIndex` and leaves it as it was.
export const matchesText = (text: string, pattern: RegExp): boolean => text.search(new RegExp(pattern)) !== -1

const enumerableKeys = (value: object): PropertyKey[] =>
  Reflect.ownKeys(value).filter(key => Object.prototype.propertyIsEnumerable.call(value, key))

function hasKeys(actual: object, wanted: object, keys: PropertyKey[], path: Path): boolean {
  return keys.every(key => attempt(() => key in actual) && fits(read(actual, key), read(wanted, key), path))
}

/** Whether `actual` has every field of `wanted`, own or inherited, compared deeply as a subset. */
export function hasFields(actual: unknown, wanted: object, path: Path = []): boolean {
  return isObject(actual) && hasKeys(actual, wanted, enumerableKeys(wanted), path)
}

/** Whether `actual` has the class, message and own fields of `wanted`. */
export function isLikeError(actual: unknown, wanted: Error, exact: boolean, path: Path = []): boolean {
  if (!isObject(actual) || !isInstance(actual, classOf(wanted), exact)) return false
  const hidden = ['cause', 'errors'].filter(key => Object.hasOwn(wanted, key))
  if (tagOf(wanted) === 'DOMException') hidden.push('name')
  const keys = ['message', ...hidden, ...enumerableKeys(wanted).filter(key => key !== 'stack')]
  return hasKeys(actual, wanted, keys, path)
}

function sameMembers(actual: object, wanted: Iterable<unknown>, ordered: boolean, path: Path): boolean {
  const members = attempt(() => [...(actual as Iterable<unknown>)])
  const wantedMembers = [...wanted]
  if (members?.length !== wantedMembers.length) return false
  return wantedMembers.every((member, index) =>
    ordered ? fits(members[index], member, path) : members.some(other => fits(other, member, path)),
  )
}

// Dates, URLs and the like keep their state out of sight, but show it in their JSON or their text.
const hiddenState = (value: object): unknown =>
  typeof read(value, 'toJSON') === 'function' ? attempt(() => JSON.stringify(value)) : textOf(value)

function fits(actual: unknown, wanted: unknown, outer: Path): boolean {
  if (actual === wanted || Object.is(actual, wanted)) return true
  if (isAsymmetricMatcher(wanted)) return Boolean(wanted.asymmetricMatch(actual))
  if (isRegExp(wanted) && typeof actual === 'string') return matchesText(actual, wanted)
  if (!isObject(actual) || !isObject(wanted) || typeof wanted === 'function') return false
  if (outer.some(pair => pair[0] === actual && pair[1] === wanted)) return true

  const path: Path = [...outer, [actual, wanted]]
  if (isPlainObject(wanted)) return hasFields(actual, wanted, path)
  if (isError(wanted)) return isLikeError(actual, wanted, false, path)
  const tag = tagOf(wanted)
  if (tag !== tagOf(actual) || (tag === 'Object' && !isInstance(actual, classOf(wanted), false))) return false
  if (Symbol.iterator in wanted) {
    return sameMembers(actual, wanted as Iterable<unknown>, tag !== 'Set' && tag !== 'Map', path)
  }
  return hiddenState(actual) === hiddenState(wanted) && hasFields(actual, wanted, path)
}

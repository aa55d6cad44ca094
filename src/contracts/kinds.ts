// Type tests that hold for values of any realm.

export const tagOf = (value: unknown): string => ({}).toString.call(value).slice(8, -1)

export const isObject = (value: unknown): value is object => Object(value) === value

export const isFunction = (value: unknown): value is (...args: unknown[]) => unknown =>
  typeof value === 'function'

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && isFunction((value as { then?: unknown }).then)

export const isCollection = (value: unknown): value is Map<unknown, unknown> | Set<unknown> =>
  tagOf(value) === 'Map' || tagOf(value) === 'Set'

const prototypeOf = Object.getPrototypeOf as (value: unknown) => object | null

export const isRecord = (value: unknown): value is Record<PropertyKey, unknown> =>
  tagOf(value) === 'Object' && !prototypeOf(prototypeOf(value) ?? Object.prototype)

export function isValidDate(value: unknown): value is Date {
  try {
    return !Number.isNaN(Date.prototype.getTime.call(value))
  } catch {
    return false
  }
}

/** Built-in classes of different realms have the same native source. No other class matches by name. */
export function isInstance(value: unknown, type: (...args: unknown[]) => unknown): boolean {
  if (value instanceof type) return true
  const source = String(type)
  if (!isObject(value) || !/^function \w+\(\) \{\s+\[native/.test(source)) return false
  for (let link = prototypeOf(value); link; link = prototypeOf(link)) {
    if (String(link.constructor) === source) return true
  }
  return false
}

/** A Map's keys, or an object's own enumerable ones. */
export const keysOf = (value: object): unknown[] =>
  tagOf(value) === 'Map' ? [...(value as Map<unknown, unknown>).keys()] : Reflect.ownKeys({ ...value })

/** How many things a string, array, typed array, Map, Set or record holds. NaN for anything else. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string' || Array.isArray(value) || ArrayBuffer.isView(value))
    return (value as string).length
  return isCollection(value) ? value.size : isRecord(value) ? keysOf(value).length : NaN
}

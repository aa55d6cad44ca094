// Anything can be thrown, and looking at it can throw again. These helpers never do.
import { Object, Reflect } from './intrinsics'

// A proxy can make up prototypes without end.
export const MAX_PROTOTYPES = 100

export const isObject = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null)

let looks = 0

/** Whether this package is looking at a value. What a getter or a proxy throws then is none of the program's doing. */
export const isLooking = (): boolean => looks > 0

export function attempt<T>(look: () => T): T | undefined {
  looks++
  try {
    return look()
  } catch {
    return undefined
  } finally {
    looks--
  }
}

/** Like `read`, but it runs no getter. Use it on an exception that the program may yet catch. */
export function readData(value: unknown, key: PropertyKey): unknown {
  return attempt((): unknown => {
    let owner = value
    for (let steps = 0; isObject(owner) && steps < MAX_PROTOTYPES; steps++) {
      const descriptor = Reflect.getOwnPropertyDescriptor(owner, key)
      if (descriptor) return descriptor.value
      owner = Reflect.getPrototypeOf(owner)
    }
    return undefined
  })
}

export function read(value: unknown, key: PropertyKey): unknown {
  return isObject(value) ? attempt((): unknown => Reflect.get(value, key)) : undefined
}

export function readString(value: unknown, key: PropertyKey): string | undefined {
  const field = read(value, key)
  return typeof field === 'string' ? field : undefined
}

export const prototypeOf = (value: unknown): unknown => attempt((): unknown => Object.getPrototypeOf(value))

export const classOf = (value: unknown): unknown => read(prototypeOf(value), 'constructor')

/** The name of a value's class. It runs no getter. */
export function classNameOf(value: unknown): string {
  const name = readData(readData(prototypeOf(value), 'constructor'), 'name')
  return typeof name === 'string' ? name : ''
}

/** Whether a value is of the class with this name, whichever realm made it. It runs no getter. */
export function inheritsFrom(value: unknown, className: string): boolean {
  let link = value
  for (let steps = 0; isObject(link) && steps < MAX_PROTOTYPES; steps++, link = prototypeOf(link))
    if (classNameOf(link) === className) return true
  return false
}

export const sourceOf = (fn: unknown): string => attempt(() => Function.prototype.toString.call(fn)) ?? ''

/** The built-in type, such as `RegExp` or `Map`, whichever realm made the value. */
export const tagOf = (value: unknown): string | undefined =>
  attempt(() => Object.prototype.toString.call(value).slice(8, -1))

export const textOf = (value: unknown): string | undefined => attempt(() => String(value))

export const isRegExp = (value: unknown): value is RegExp => tagOf(value) === 'RegExp'

export const isError = (value: unknown): value is Error =>
  tagOf(value) === 'Error' ||
  tagOf(value) === 'DOMException' ||
  attempt(() => value instanceof Error) === true

export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype = prototypeOf(value)
  return prototype === null || prototypeOf(prototype) === null
}

/** A spy or mock of Jest, Vitest or Sinon, or a fake timer function. */
export const isMock = (value: unknown): boolean =>
  ['_isMockFunction', 'isSinonProxy', 'clock'].some(key => Boolean(read(value, key)))

export const isAsymmetricMatcher = (value: unknown): value is { asymmetricMatch(other: unknown): unknown } =>
  typeof value === 'object' && typeof read(value, 'asymmetricMatch') === 'function'

/** Written without `read`, since every passing check comes through here. */
export const isThenable = (value: unknown): value is PromiseLike<unknown> => {
  try {
    return isObject(value) && typeof (value as { then?: unknown }).then === 'function'
  } catch {
    return false
  }
}

/** `roots`, and the objects that `partsOf` leads to from them. It stops once it has more than `limit`. */
export function reachable(
  roots: unknown[],
  limit: number,
  partsOf: (value: object) => unknown[],
): Set<unknown> {
  const found = new Set(roots)
  for (const value of found) {
    if (found.size > limit) break
    const parts = isObject(value) ? attempt(() => partsOf(value)) : undefined
    for (const part of parts ?? []) if (isObject(part)) found.add(part)
  }
  return found
}

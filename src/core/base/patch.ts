// The one way to change an object that is not ours. Each call names its entry in patch-list.ts, so the
// compiler refuses a patch that is not listed.
import { Object, Proxy, Reflect } from './intrinsics'
import type { PatchName } from './patch-list'

export type Undo = () => void

export const NOTHING_TO_UNDO: Undo = () => {}

/** One undo for several, which it runs from last to first. */
export function undoAll(undos: Undo[]): Undo {
  return () => {
    for (const undo of [...undos].reverse()) undo()
  }
}

/**
 * Replaces `owner[key]`. A `descriptor` with only a `value` is assigned, so that a setter hears it. The undo
 * leaves alone what someone else, such as a spy, has put there since.
 */
export function patch(
  _name: PatchName,
  owner: object,
  key: PropertyKey,
  descriptor: PropertyDescriptor,
): Undo {
  const before = Reflect.getOwnPropertyDescriptor(owner, key)
  const isAssignment = Object.keys(descriptor).join() === 'value'
  const valueBefore: unknown = isAssignment ? Reflect.get(owner, key) : undefined
  if (isAssignment) Reflect.set(owner, key, descriptor.value)
  else Reflect.defineProperty(owner, key, descriptor)

  return () => {
    const now = Reflect.getOwnPropertyDescriptor(owner, key)
    const isStillOurs = descriptor.get
      ? now?.get === descriptor.get
      : Reflect.get(owner, key) === descriptor.value
    if (!isStillOurs) return
    if (!before && now) Reflect.deleteProperty(owner, key)
    else if (isAssignment) Reflect.set(owner, key, valueBefore)
    else if (before) Reflect.defineProperty(owner, key, before)
  }
}

/** A change that is no write to a property. `make` makes it, and returns its undo. */
export const change = (_name: PatchName, make: () => Undo): Undo => make()

export type Around = (call: (...args: unknown[]) => unknown, args: unknown[], self: unknown) => unknown

/** A proxy of `original` whose calls go to `around`. It has the function's name, length and properties. */
export const wrapped = <Fn extends object>(original: Fn, around: Around): Fn =>
  new Proxy(original, {
    apply: (target, self, args: unknown[]) =>
      around((...passed): unknown => Reflect.apply(target as () => unknown, self, passed), args, self),
  })

/** Has `around` take each call of `owner[key]`, if that is a function. */
export function wrapCalls(name: PatchName, owner: object, key: PropertyKey, around: Around): Undo {
  const original: unknown = Reflect.get(owner, key)
  if (typeof original !== 'function') return NOTHING_TO_UNDO
  return patch(name, owner, key, { value: wrapped(original, around) })
}

import { patch } from '../../../core/base/patch'
import { versionedSymbol } from '../../../core/base/shared'
import type { Origin } from '../origin'

/** The key of an async resource's origin. It is the same in all files of a thread, since work can outlive its file. */
export const ORIGIN = versionedSymbol('origin')

/**
 * An origin leads to the runner's live objects. Behind a function, it is out of reach of code that prints,
 * clones or freezes all that a promise holds.
 */
type Mark = () => Origin
type Resource = Record<symbol, Mark | undefined>

const marks = new WeakMap<Origin, Mark>()

function markFor(origin: Origin): Mark {
  const known = marks.get(origin)
  if (known) return known
  const mark = (): Origin => origin
  marks.set(origin, mark)
  return mark
}

/** Who started a promise, a timer, a request or the like. */
export const originOf = (resource: object): Origin | undefined => (resource as Resource)[ORIGIN]?.()

export function markOrigin(resource: object, origin: Origin | undefined): void {
  const value = origin && markFor(origin)
  patch('resource[Symbol(origin)]', resource, ORIGIN, { value, writable: true, configurable: true })
}

/** The same patch for a new promise. It runs for every promise, so it is a plain assignment with no undo. */
export function markPromise(promise: object, origin: Origin): void {
  ;(promise as Resource)[ORIGIN] = markFor(origin)
}

import type { CallSite } from '../../base/frames'
import { patch } from '../../base/patch'
import { versionedSymbol } from '../../base/shared'
import type { Work } from './work'

/** A background check, as the owner of what its function sets in motion. */
export interface CheckOwner {
  readonly ended: boolean
  /** The current stack, unless enough resources of this type have had one. */
  siteFor(type: string): CallSite | undefined
  readonly work: { add(work: Work): void }
  readonly chains: { add(id: number, parentId: number): void; turnCame(id: number): void }
  readonly observation: { add(sighting: { exception: unknown }): void }
}

/** A test under the guard, as the owner of what it sets in motion. */
export interface TestOwner {
  readonly title: string
  /** What stands for the test's file, whose title is its path. */
  readonly file: TestOwner | undefined
  hasEnded?: boolean
  /** What it had pending as its file ended: whether there were timers, and the first of any other work in words. */
  leftBehind?: { hasTimers: boolean; other: string | undefined }
  /** Where its work is noted. Work can outlive its file, and still goes on that file's list. */
  readonly workLog: WorkLog
}

export interface WorkLog {
  /** The current stack, if a verdict may have to show where work of this type began. */
  siteFor(type: string): CallSite | undefined
  add(work: Work, test: TestOwner): void
}

/** Who started a piece of work. Whatever that work starts has the same origin. */
export interface Origin {
  check?: CheckOwner | undefined
  test?: TestOwner | undefined
  /** The ended test in whose callback a shared scheduler has begun this work. */
  sharedWith?: TestOwner | undefined
  /** Where this line of callbacks began. Node makes many resources a tick after the user's call. */
  firstSite?: CallSite | undefined
}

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

export const openCheckOf = (origin: Origin | undefined): CheckOwner | undefined =>
  origin?.check?.ended === false ? origin.check : undefined

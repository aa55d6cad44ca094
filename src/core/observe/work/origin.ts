import type { CallSite } from '../../base/frames'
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
  /** The current stack, if a verdict may have to show where this work began. */
  siteFor(type: string): CallSite | undefined
  addWork(work: Work): void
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
export const ORIGIN = Symbol.for('expect-no-throw.origin')

export interface Resource {
  [ORIGIN]?: Origin | undefined
}

export const openCheckOf = (origin: Origin | undefined): CheckOwner | undefined =>
  origin?.check?.ended === false ? origin.check : undefined

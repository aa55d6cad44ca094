import type { CallSite } from '../../core/base/call-site'
import type { WorkList } from './work-list'

/** A background check, as the owner of what its function sets in motion. */
export interface CheckOwner extends WorkList<TestOwner | undefined> {
  /** The check in whose work this one was made. It takes over what this one leaves pending. */
  readonly outer: CheckOwner | undefined
  readonly chains: { add(id: number, parentId: number): void; turnCame(id: number): void }
}

/** A test under the guard, as the owner of what it sets in motion. */
export interface TestOwner {
  /** The runner's own object for the test. */
  readonly test: unknown
  readonly title: string
  /** What stands for the test's file, whose title is its path. */
  readonly file: TestOwner | undefined
  hasEnded?: boolean
  /** What it had pending as its file ended: whether there were timers, and the first of any other work in words. */
  leftBehind?: { hasTimers: boolean; other: string | undefined }
  /** Where its work is noted. Work can outlive its file, and still goes on that file's list. */
  readonly workList: WorkList<TestOwner>
}

/** Who started a piece of work. Whatever that work starts has the same origin. */
export interface Origin {
  check?: CheckOwner | undefined
  test?: TestOwner | undefined
  /** The ended test in whose callback a shared scheduler has begun this work. */
  sharedWith?: TestOwner | undefined
  /** In a browser: it comes from an interval or an animation frame, so there may always be more of it. */
  recurs?: boolean | undefined
  /** Where this line of callbacks began. Node makes many resources a tick after the user's call. */
  firstSite?: CallSite | undefined
}

export function openCheckOf(origin: Origin | undefined): CheckOwner | undefined {
  let check = origin?.check
  while (check?.isClosed) check = check.outer
  return check
}

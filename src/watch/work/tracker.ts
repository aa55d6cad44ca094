// Who started which work. Node and a browser each have a tracker that knows it.
import { type Deadline, waitWhile } from '../../core/base/real-timers'
import { shared } from '../../core/base/shared'
import type { Origin } from './origin'

export interface Tracker {
  /** Whether an origin passes through promises too. If not, work may be put down to the wrong test. */
  readonly isCertain: boolean
  /** The origin of the code that is running. */
  readonly currentOrigin: Origin | undefined
  /** The origin of the work that threw `exception`, which is being announced now. */
  originOfThrown(exception: unknown): Origin | undefined
  /** Gives `origin` to the rest of the running code, and to the work that it starts. */
  enter(origin: Origin): void
  /** Gives `origin` to `run`, and to the work that it starts. */
  runAs<Result>(origin: Origin, run: () => Result): Result
  /** Waits for the exceptions that have happened to be announced, where a later one could not be traced. */
  flush?(): Promise<void>
  /** Takes the place of the plain `waitWhile`, where work has effects that the tracker cannot follow. */
  waitWhile?(isBusy: (deadline: Deadline) => boolean, limit: number, isOver?: () => boolean): Promise<boolean>
}

/** All copies of the package share one tracker, or they would undo each other's patches. It is made on first use. */
export const tracking = shared<{ tracker?: Tracker }>('tracker', () => ({}))

export const currentOrigin = (): Origin | undefined => tracking.tracker?.currentOrigin

export const originOfThrown = (exception: unknown): Origin | undefined =>
  tracking.tracker?.originOfThrown(exception)

/** Waits while `isBusy`, in the way of the tracker if that has one. */
export const waitOnWork: NonNullable<Tracker['waitWhile']> = (...args) =>
  tracking.tracker?.waitWhile?.(...args) ?? waitWhile(...args)

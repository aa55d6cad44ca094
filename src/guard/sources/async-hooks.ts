// Who started which work in Node, as the tracker's async hook knows it.
import { type Undo, undoAll } from '../../core/base/patch'
import { wrapBatchedCallbacks } from '../../core/observe/work/batched-callbacks'
import type { Origin, TestOwner } from '../../core/observe/work/origin'
import { type Tracker, workTracker } from '../../core/observe/work/tracker'
import type { Guard } from '../policy/guard'
import type { Settings } from '../policy/settings'
import type { WorkSource } from '../policy/sources'
import { nameTestInLateMessages, stopWatchingLateWork, watchLateWork } from './late-work'
import { Leftovers } from './leftovers'
import type { Runner } from './runner'

/** Wraps `requestAnimationFrame` for good, so that a library which keeps it as it loads gets the wrapper. */
export function wrapFramesEarly(): void {
  const tracker = workTracker()
  if (tracker) wrapBatchedCallbacks(tracker)
}

export class AsyncHooks implements WorkSource {
  readonly isCertain = true
  readonly log: Leftovers

  constructor(
    readonly tracker: Tracker,
    readonly runner: Runner<never>,
    settings: Settings,
  ) {
    this.log = new Leftovers(settings, runner)
  }

  /** The undo hands over to a watch for the work that outlives the file. */
  install(guard: Guard): Undo {
    const { tracker, runner, log } = this
    stopWatchingLateWork()
    guard.subscribe({ attemptEnded: () => log.forgetEnded() })
    const undo = undoAll([tracker.install(), nameTestInLateMessages(tracker, runner)])
    return () => {
      undo()
      watchLateWork(tracker, runner, log)
    }
  }

  originOf(exception?: unknown): Origin | undefined {
    return exception === undefined ? this.tracker.currentOrigin : this.tracker.originOfThrown(exception)
  }

  enter(origin: Origin): void {
    this.tracker.enter(origin)
  }

  runAs<Result>(origin: Origin, run: () => Result): Result {
    return this.tracker.runAs(origin, run)
  }

  settle(): Promise<void> {
    // The timers of the wait itself belong to no test.
    return this.runAs({}, () => this.log.settle())
  }

  cancelLeftovers(): [TestOwner, Error][] {
    return this.log.cancel()
  }
}

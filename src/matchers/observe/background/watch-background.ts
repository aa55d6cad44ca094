import { clearRealTimeout, nextTurn, pause, setRealTimeout } from '../../base/real-timers'
import { shared } from '../../base/shared'
import type { NoThrowOptions } from '../../base/types'
import type { Observation } from '../observation'
import { type NodeApis, nodeApis } from './node-apis'
import { Tracker } from './tracker'
import { unfinishedError } from './unfinished'
import { Watch } from './watch'
import { dueTime } from './work-state'

const DEFAULT_TIMEOUT = 1000

/** Calls `start`, and waits for the function and for all the work that it sets in motion. */
export async function watchBackground(
  observation: Observation,
  start: () => void,
  { timeout = DEFAULT_TIMEOUT, allowPending = false }: NoThrowOptions,
): Promise<void> {
  // One for all copies of the package, or they would undo each other's hold on `process`.
  const tracker = shared('background', () => new Tracker(nodeApis as NodeApis))
  const watch = new Watch(observation)
  observation.startedWorkThatThrew = exception => tracker.watchThatThrew(exception) === watch
  tracker.begin(watch, start)

  let late = false
  const deadline = setRealTimeout(() => (late = true), timeout)
  const isDueInTime = (resource: object): boolean => !(dueTime(resource) > dueTime(deadline))
  try {
    // Polled, because no hook reports an unref(). The wait goes on after an error, or the next
    // one would land in a later test.
    for (;;) {
      await nextTurn()
      const running = watch.runningWork().filter(work => !allowPending || isDueInTime(work.resource))
      const { functionEnded } = observation
      if (functionEnded && running.length === 0 && !watch.waitsForOthers()) return
      if (late) {
        const faulty = allowPending ? [] : running
        if (!functionEnded || faulty.length > 0)
          observation.unfinished = unfinishedError(faulty, functionEnded, timeout)
        return
      }
      await pause(1)
    }
  } finally {
    clearRealTimeout(deadline)
    tracker.end(watch)
  }
}

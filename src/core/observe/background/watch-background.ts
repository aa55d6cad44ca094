import { clearRealTimeout, nextTurn, pause, setRealTimeout } from '../../base/real-timers'
import type { NoThrowOptions } from '../../base/types'
import type { Observation } from '../observation'
import { theTracker } from '../work/tracker'
import { isDueBy } from '../work/work-state'
import { unfinishedError } from './unfinished'
import { Watch } from './watch'

const DEFAULT_TIMEOUT = 1000

/** Calls `start`, and waits for the function and for all the work that it sets in motion. */
export async function watchBackground(
  observation: Observation,
  start: () => void,
  { timeout = DEFAULT_TIMEOUT, allowPending = false }: NoThrowOptions,
): Promise<void> {
  const tracker = theTracker()
  const watch = new Watch(observation)
  observation.startedWorkThatThrew = exception => tracker.originOfThrown(exception)?.check === watch
  tracker.hold()
  tracker.runAs({ check: watch, test: observation.test }, start)

  let late = false
  const deadline = setRealTimeout(() => (late = true), timeout)
  try {
    // Polled, because no hook reports an unref(). The wait goes on after an error, or the next
    // one would land in a later test.
    for (;;) {
      await nextTurn()
      const running = watch.runningWork().filter(work => !allowPending || isDueBy(work, deadline))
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
    watch.end()
    tracker.release()
  }
}

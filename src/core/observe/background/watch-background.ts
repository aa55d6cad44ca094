import { NoThrowUsageError } from '../../base/errors'
import { waitWhile } from '../../base/real-timers'
import type { NoThrowOptions } from '../../base/types'
import type { Observation } from '../observation'
import { NO_TRACKING } from '../work/node-apis'
import { workTracker } from '../work/tracker'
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
  const tracker = workTracker()
  if (!tracker) throw new NoThrowUsageError(`background: true ${NO_TRACKING}`)
  const watch = new Watch(observation)
  observation.startedWorkThatThrew = exception => tracker.originOfThrown(exception)?.check === watch
  const stopTracking = tracker.install()
  tracker.runAs({ check: watch, test: observation.test }, start)

  // The work is polled, because no hook reports an unref(). The wait goes on after an error, so that
  // the next one does not land in a later test.
  function poll(deadline: object): boolean {
    watch.work.forgetEnded()
    const hasWork = watch.work.pending('running').some(work => !allowPending || isDueBy(work, deadline))
    if (hasWork || !observation.functionEnded) return true
    watch.chains.forgetIdleWatchers()
    return watch.waitsForOthers()
  }
  try {
    const faulty = (await waitWhile(poll, timeout)) && !allowPending ? watch.work.pending('running') : []
    if (!observation.functionEnded || faulty.length > 0)
      observation.unfinished = unfinishedError(faulty, observation.functionEnded, timeout)
  } finally {
    watch.end()
    stopTracking()
  }
}

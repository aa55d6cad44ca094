import { NoThrowUsageError } from '../../core/base/errors'
import { undoAll } from '../../core/base/patch'
import { type Deadline, waitWhile } from '../../core/base/real-timers'
import type { NoThrowOptions } from '../../core/base/types'
import { unfinishedError } from '../../core/verdict/unfinished'
import { watchProcess } from '../../watch/process'
import { NO_TRACKING } from '../../watch/work/node/node-apis'
import { nodeTracker } from '../../watch/work/node/tracker'
import { BackgroundWork } from './background-work'
import type { Observation } from './observation'

const DEFAULT_TIMEOUT = 1000

/** Calls `start`, and waits for the function and for all the work that it sets in motion. */
export async function watchBackground(
  observation: Observation,
  start: () => void,
  { timeout = DEFAULT_TIMEOUT, allowPending = false }: NoThrowOptions,
): Promise<void> {
  const tracker = nodeTracker()
  if (!tracker) throw new NoThrowUsageError(`background: true ${NO_TRACKING}`)
  const started = new BackgroundWork()
  observation.work = started
  const stopTracking = undoAll([tracker.install(), watchProcess(tracker)])
  tracker.runAs({ check: started, test: observation.test }, start)

  // The work is polled, because no hook reports an unref(). The wait goes on after an error, so that
  // the next one does not land in a later test.
  function poll(deadline: Deadline): boolean {
    const hasWork = started.inState('running').some(work => !allowPending || work.isDueBy(deadline))
    if (hasWork || !observation.functionEnded) return true
    started.chains.forgetIdleWatchers()
    return started.waitsForOthers()
  }
  try {
    const faulty = (await waitWhile(poll, timeout)) && !allowPending ? started.inState('running') : []
    if (!observation.functionEnded || faulty.length > 0)
      observation.unfinished = unfinishedError(faulty, observation.functionEnded, timeout)
  } finally {
    started.end()
    stopTracking()
  }
}

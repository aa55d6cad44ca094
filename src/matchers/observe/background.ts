import { type Undo, undoAll } from '../../core/base/patch'
import { type Deadline, waitWhile } from '../../core/base/real-timers'
import type { NoThrowOptions } from '../../core/base/types'
import { unfinishedError } from '../../core/verdict/unfinished'
import { watchProcess } from '../../watch/process'
import type { BrowserTracker } from '../../watch/work/browser/tracker'
import { nodeTracker } from '../../watch/work/node/tracker'
import { type Tracker, tracking } from '../../watch/work/tracker'
import { BackgroundWork } from './background-work'
import type { Observation } from './observation'

const DEFAULT_TIMEOUT = 1000

/** The call has been validated, so there is a tracker. In a browser, it is the guard's. */
function track(work: BackgroundWork): [Tracker, Undo] {
  const inNode = nodeTracker()
  if (inNode) return [inNode, undoAll([inNode.install(), watchProcess(inNode)])]
  const tracker = tracking.tracker as BrowserTracker
  return [tracker, tracker.claimWork(work)]
}

/** Calls `start`, and waits for the function and for all the work that it sets in motion. */
export async function watchBackground(
  observation: Observation,
  start: () => void,
  { timeout = DEFAULT_TIMEOUT, allowPending = false }: NoThrowOptions,
): Promise<void> {
  const started = new BackgroundWork()
  const [tracker, stopTracking] = track(started)
  observation.work = started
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
    const isLate = await (tracker.waitWhile?.(poll, timeout) ?? waitWhile(poll, timeout))
    const faulty = isLate && !allowPending ? started.inState('running') : []
    if (!observation.functionEnded || faulty.length > 0)
      observation.unfinished = unfinishedError(faulty, observation.functionEnded, timeout)
  } finally {
    started.close()
    stopTracking()
  }
}

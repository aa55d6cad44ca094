import { type Undo, undoAll } from '../../core/base/patch'
import type { Deadline } from '../../core/base/real-timers'
import type { NoThrowOptions } from '../../core/base/types'
import { unfinishedError } from '../../core/verdict/unfinished'
import { watchProcess } from '../../watch/process'
import type { BrowserTracker } from '../../watch/work/browser/tracker'
import { nodeTracker } from '../../watch/work/node/tracker'
import { openCheckOf } from '../../watch/work/origin'
import { currentOrigin, type Tracker, tracking, waitOnWork } from '../../watch/work/tracker'
import { BackgroundWork } from './background-work'
import type { Observation } from './observation'
import { DEFAULT_TIMEOUT, type Surroundings, waitInSmokeTest } from './smoke-wait'

/** The call has been validated, so there is a tracker. In a browser, it is the guard's. */
function track(work: BackgroundWork): [Tracker, Undo] {
  const inNode = nodeTracker()
  if (inNode) return [inNode, undoAll([inNode.install(), watchProcess(inNode)])]
  const tracker = tracking.tracker as BrowserTracker
  return [tracker, tracker.claimWork(work)]
}

/** With `background`, the limit is on the clock, and work that outlasts it is a fault. */
async function waitInBackground(
  observation: Observation,
  started: BackgroundWork,
  start: () => void,
  { timeout = DEFAULT_TIMEOUT, allowPending = false }: NoThrowOptions,
): Promise<void> {
  function isBusy(deadline: Deadline): boolean {
    const hasWork = started.inState('running').some(work => !allowPending || work.isDueBy(deadline))
    return hasWork || !observation.functionEnded || started.waitsForOthers()
  }
  start()
  const isLate = await waitOnWork(isBusy, timeout)
  const faulty = isLate && !allowPending ? started.inState('running') : []
  if (!observation.functionEnded || faulty.length > 0)
    observation.unfinished = unfinishedError(faulty, observation.functionEnded, timeout)
}

/**
 * Calls `start`, and waits for the function and for all the work that it sets in motion. The work is polled, because
 * no hook reports an unref(). The wait goes on after an error, so that the next one does not land in a later test.
 */
export async function watchBackground(
  observation: Observation,
  start: () => void,
  options: NoThrowOptions & Surroundings & { isSmokeTest?: boolean },
): Promise<void> {
  const started = new BackgroundWork(openCheckOf(currentOrigin()) as BackgroundWork | undefined)
  const [tracker, stopTracking] = track(started)
  observation.work = started
  const wait = options.isSmokeTest ? waitInSmokeTest : waitInBackground
  try {
    await wait(
      observation,
      started,
      () => tracker.runAs({ check: started, test: observation.test }, start),
      options,
    )
  } finally {
    started.close()
    stopTracking()
  }
}

// How long a smoke test waits for its function and for the work that this starts.
import { Math } from '../../core/base/intrinsics'
import type { Undo } from '../../core/base/patch'
import { deadlineIn, now } from '../../core/base/real-timers'
import type { NoThrowOptions } from '../../core/base/types'
import { startedFrom, unfinishedError } from '../../core/verdict/unfinished'
import { waitOnWork } from '../../watch/work/tracker'
import { IMPORT } from '../../watch/work/work'
import type { BackgroundWork } from './background-work'
import { IdleLimit } from './idle-limit'
import type { Observation } from './observation'

/** What the runner's adapter knows as a check begins. */
export interface Surroundings {
  /** When the running test or hook times out, on the clock of `now`. */
  timesOutAt?: number | undefined
  watchImports?: (() => ImportWatch) | undefined
}

/** Knows whether a module is being loaded whose import has begun since, until `undo` is called. */
export interface ImportWatch {
  isImporting: () => boolean
  undo: Undo
}

export const DEFAULT_TIMEOUT = 1000
/** Where no adapter knows the test, this is the runners' usual timeout. */
const USUAL_TIME_LEFT = 5000
const MAX_MARGIN = 500
const LONGEST_TIMER = 2 ** 31 - 1

/** These go on for as long as the program runs, so nothing is missed by not waiting for their end. */
const LASTING = /^(?:Immediate|\w+SERVERWRAP|UDPWRAP|FSEVENTWRAP|STATWATCHER|MESSAGEPORT|SIGNALWRAP)$/

/** Calls `start` and waits. It notes on the observation what was still under way in the end. */
export async function waitInSmokeTest(
  observation: Observation,
  started: BackgroundWork,
  start: () => void,
  {
    timeout,
    timesOutAt = now() + (timeout ?? 0) + USUAL_TIME_LEFT,
    watchImports,
  }: Surroundings & Pick<NoThrowOptions, 'timeout'>,
): Promise<void> {
  const began = now()
  const timeLeft = timesOutAt - began
  const endOfTest = deadlineIn(timeLeft)
  const limit = new IdleLimit(timeout ?? DEFAULT_TIMEOUT)
  const imports = watchImports?.()
  let isImporting = false
  let hadEnded = false

  function isBusy(): boolean {
    const running = started.inState('running')
    const wasImporting = isImporting
    isImporting = imports?.isImporting() === true || running.some(work => work.describe() === IMPORT)
    // Unless a timeout is given, the function itself may take as long as its test.
    limit.update(!isImporting && !wasImporting && (hadEnded || timeout !== undefined))
    hadEnded = observation.functionEnded
    if (isImporting || !hadEnded) return true
    const deadline = running.length > 0 && deadlineIn(limit.idleLeft)
    return (deadline && running.some(work => work.isDueBy(deadline))) || started.waitsForOthers()
  }
  start()
  hadEnded = observation.functionEnded
  try {
    // The test needs a moment of its own, to take the verdict.
    const wait = endOfTest.time - Math.min(timeLeft / 10, MAX_MARGIN) - now()
    await waitOnWork(isBusy, Math.min(Math.max(wait, 0), LONGEST_TIMER), () => limit.isReached)
  } finally {
    imports?.undo()
  }

  const byTest = !limit.isReached
  if (!observation.functionEnded)
    observation.unfinished = unfinishedError(
      [],
      false,
      byTest ? Math.round(now() - began) : Number(timeout),
      byTest,
    )
  const missed = started
    .inState('running')
    .find(work => !work.recurs && !LASTING.test(work.type) && work.isDueBy(endOfTest))
  // The runner does not say where an import began, but a promise that is chained to it does.
  const { sites, isPending } = started.chains
  const other = isImporting ? IMPORT : byTest && isPending && 'a promise'
  if (missed) observation.leftPending = missed.describe() + startedFrom([missed.site, missed.firstSite])
  else if (other) observation.leftPending = other + startedFrom(sites)
}

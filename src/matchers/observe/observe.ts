import { NOTHING_TO_UNDO } from '../../core/base/patch'
import { installOnce, shared } from '../../core/base/shared'
import type { NoThrowOptions } from '../../core/base/types'
import { isThenable } from '../../core/base/values'
import { watchConsole } from '../../watch/console'
import { dispatchEscape } from '../../watch/dispatch'
import { watchExit } from '../../watch/exit'
import { endHistories } from '../../watch/histories'
import { type CaughtScope, hasSubscribers, subscribers } from '../../watch/subscribers'
import { watchThrowsAsNeeded } from '../../watch/throws'
import { followWindow, watchWindow } from '../../watch/window/errors'
import { currentOrigin } from '../../watch/work/tracker'
import { watchBackground } from './background'
import { Observation } from './observation'

const { checks, checksOnStack } = subscribers
// Only a listener that is added early is first in line.
watchWindow()
const exit = shared('exit-of-checks', () => ({ undo: NOTHING_TO_UNDO }))

/** Brings the sources in line with the open checks, one of which has just begun or ended. */
function updateSources({ countsReported, caughtScope }: Observation): void {
  if (countsReported || subscribers.guard) followWindow()
  if (caughtScope) watchThrowsAsNeeded()
}

/** Ends an observation. The last one to end leaves `process` as it was. */
export function stopObserving(observation: Observation): void {
  const index = checks.lastIndexOf(observation)
  if (index === -1) return
  checks.splice(index, 1)
  observation.undo?.()
  if (checks.length === 0) exit.undo()
  if (!hasSubscribers()) endHistories()
  updateSources(observation)
}

async function settle(observation: Observation, promise: PromiseLike<unknown>, onEnd: OnEnd): Promise<void> {
  try {
    observation.value = await promise
  } catch (exception) {
    dispatchEscape(exception, observation)
  }
  observation.functionEnded = true
  onEnd(observation)
}

type OnEnd = (observation: Observation) => void

/** Returns a promise only if `fn` does. */
function call(observation: Observation, fn: () => unknown, onEnd: OnEnd): Promise<void> | undefined {
  let value
  checksOnStack.push(observation)
  try {
    value = fn()
  } catch (exception) {
    dispatchEscape(exception, observation)
  }
  checksOnStack.pop()
  if (isThenable(value)) return settle(observation, value, onEnd)
  observation.value = value
  observation.functionEnded = true
  onEnd(observation)
  return undefined
}

/** What a check watches, beyond what its function throws. */
export interface Watching extends Pick<
  NoThrowOptions,
  'reported' | 'background' | 'timeout' | 'allowPending'
> {
  caughtScope: CaughtScope
  logged?: boolean
}

/** Calls `fn`, and records what it returns, what it throws and what is reported on its behalf. */
export function observe(fn: () => unknown, watching: Watching): Observation {
  const { reported = true, caughtScope, logged = false } = watching
  const test = subscribers.guard && currentOrigin()?.test
  const observation = new Observation(reported, caughtScope, logged, test)
  if (checks.push(observation) === 1) exit.undo = watchExit()
  updateSources(observation)
  if (logged) observation.undo = installOnce('console of checks', watchConsole)
  observation.done = watching.background
    ? watchBackground(observation, () => void call(observation, fn, () => {}), watching).finally(() =>
        stopObserving(observation),
      )
    : call(observation, fn, stopObserving)
  return observation
}

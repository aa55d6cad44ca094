import { NOTHING_TO_UNDO, type Undo, undoAll } from '../../core/base/patch'
import { installOnce, shared } from '../../core/base/shared'
import type { NoThrowOptions } from '../../core/base/types'
import { isThenable } from '../../core/base/values'
import { watchConsole } from '../../watch/console'
import { dispatchEscape } from '../../watch/dispatch'
import { watchExit } from '../../watch/exit'
import { watchExitCode } from '../../watch/exit-code'
import { endHistories } from '../../watch/histories'
import { type CaughtScope, hasSubscribers, subscribers } from '../../watch/subscribers'
import { watchThrowsAsNeeded } from '../../watch/throws'
import { followWindow, watchWindow } from '../../watch/window/errors'
import { currentOrigin } from '../../watch/work/tracker'
import { watchBackground } from './background'
import { Observation } from './observation'
import { failedResultsIn } from './results'
import type { Surroundings } from './smoke-wait'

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
  observation.end()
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
  observation.end()
  onEnd(observation)
  return undefined
}

/** What a check watches, beyond what its function throws. */
export interface Watching
  extends Surroundings, Pick<NoThrowOptions, 'reported' | 'background' | 'timeout' | 'allowPending'> {
  caughtScope: CaughtScope
  /** It also hears what is logged, and looks at how the function ends. */
  isSmokeTest?: boolean
  onlyExplains?: boolean
}

const watchLogsAndExitCode = (observation: Observation): Undo =>
  undoAll([
    installOnce('console of checks', watchConsole),
    watchExitCode((code, ownerUnknown) => (observation.exitCode ??= { code, ownerUnknown })),
  ])

async function callInBackground(
  observation: Observation,
  fn: () => unknown,
  watching: Watching,
): Promise<void> {
  try {
    await watchBackground(observation, () => void call(observation, fn, () => {}), watching)
  } finally {
    stopObserving(observation)
  }
  if (watching.isSmokeTest) observation.failed = await failedResultsIn(observation.value)
}

/** Calls `fn`, and records what it returns, what it throws and what is reported on its behalf. */
export function observe(fn: () => unknown, watching: Watching): Observation {
  const { reported = true, caughtScope, isSmokeTest = false, onlyExplains = false } = watching
  const test = subscribers.guard && currentOrigin()?.test
  const observation = new Observation(reported, caughtScope, isSmokeTest, onlyExplains, test)
  if (checks.push(observation) === 1) exit.undo = watchExit()
  updateSources(observation)
  if (isSmokeTest) observation.undo = watchLogsAndExitCode(observation)
  observation.done = watching.background
    ? callInBackground(observation, fn, watching)
    : call(observation, fn, stopObserving)
  return observation
}

import type { NoThrowOptions } from '../base/types'
import { isThenable } from '../base/values'
import { watchBackground } from './background/watch-background'
import { beginTrappingExit, endTrappingExit } from './exit'
import { type CaughtScope, Observation, observations } from './observation'
import { guardLink } from './guard-link'
import { watchCaughtAsNeeded } from './throws/caught'
import { listenOnWindow } from './window/listener'

const { open, onStack } = observations

function begin(observation: Observation): void {
  if (open.push(observation) === 1) beginTrappingExit()
  if (observation.countsReported || guardLink.onWindowError) listenOnWindow()
  if (observation.caughtScope) watchCaughtAsNeeded()
}

/** Ends an observation. The last one to end leaves `process` as it was. */
export function stopObserving(observation: Observation): void {
  const index = open.lastIndexOf(observation)
  if (index === -1) return
  open.splice(index, 1)
  if (open.length === 0) endTrappingExit()
  if (observation.countsReported || guardLink.onWindowError) listenOnWindow()
  if (observation.caughtScope) watchCaughtAsNeeded()
}

async function settle(observation: Observation, promise: PromiseLike<unknown>, onEnd: OnEnd): Promise<void> {
  try {
    observation.value = await promise
  } catch (exception) {
    observation.add({ exception })
  }
  observation.functionEnded = true
  onEnd(observation)
}

type OnEnd = (observation: Observation) => void

/** Returns a promise only if `fn` does. */
function call(observation: Observation, fn: () => unknown, onEnd: OnEnd): Promise<void> | undefined {
  let value
  onStack.push(observation)
  try {
    value = fn()
  } catch (exception) {
    observation.add({ exception })
  }
  onStack.pop()
  if (isThenable(value)) return settle(observation, value, onEnd)
  observation.value = value
  observation.functionEnded = true
  onEnd(observation)
  return undefined
}

/** Calls `fn`, and records what it returns, what it throws and what is reported on its behalf. */
export function observe(fn: () => unknown, options: NoThrowOptions, caughtScope: CaughtScope): Observation {
  const observation = new Observation(options.reported !== false, caughtScope, guardLink.guard?.starterOf())
  begin(observation)
  observation.done = options.background
    ? watchBackground(observation, () => void call(observation, fn, () => {}), options).finally(() =>
        stopObserving(observation),
      )
    : call(observation, fn, stopObserving)
  return observation
}

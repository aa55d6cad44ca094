import { type Observation, observations } from './observation'
import { oversight } from './overseer'

/** The checks that may have caused `exception`, which is being reported now. */
export function suspectsFor(exception: unknown): Observation[] {
  const { open, onStack } = observations
  const certain = onStack.at(-1) ?? open.find(observation => observation.startedWorkThatThrew?.(exception))
  if (certain) return [certain]
  const test = oversight.overseer?.testOfWork(exception)
  return open.filter(
    observation => !observation.functionEnded && (!test || (observation.test ?? test) === test),
  )
}

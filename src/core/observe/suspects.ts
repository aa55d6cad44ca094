import { type Observation, observations } from './observation'
import { guardLink } from './guard-link'

/** The checks that may have caused `exception`, which is being reported now. */
export function suspectsFor(exception: unknown): Observation[] {
  const { open, onStack } = observations
  const certain = onStack.at(-1) ?? open.find(observation => observation.startedWorkThatThrew?.(exception))
  if (certain) return [certain]
  const test = guardLink.guard?.starterOf(exception)
  return open.filter(
    observation => !observation.functionEnded && (!test || (observation.test ?? test) === test),
  )
}

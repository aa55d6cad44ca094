// Gives the exceptions that are seen at their throw to the checks that have `caught: true`.
import { shared } from '../../base/shared'
import { type Observation, observations } from '../observation'
import type { Throw } from './classify'
import type { ThrowListener } from './listeners'
import { unwatchThrows, watchThrows } from './throws'

const { open, onStack } = observations

/** The innermost check that counts the exception gets it. If none is certain, all that count it get it. */
function record({ exception, kind, expectedBy }: Throw): void {
  if (expectedBy) return
  const counts = ({ caughtScope }: Observation): boolean =>
    caughtScope === 'all' || (caughtScope === 'crashes' && kind === 'crash')
  const counting = open.filter(counts)
  const certain =
    onStack.findLast(counts) ?? counting.find(observation => observation.startedWorkThatThrew?.(exception))
  const sighting = { exception, caught: kind, ownerUnknown: !certain && open.length > 1 }
  for (const observation of certain ? [certain] : counting) observation.add(sighting)
}

// All copies of the package share one listener, so that any of them can remove it.
const listener = shared<ThrowListener>('caught', () => look => {
  const thrown = look(open.some(({ caughtScope }) => caughtScope === 'all') ? 'all' : 'crashes')
  if (thrown) record(thrown)
})

/** Watches if some open check counts caught exceptions, and otherwise stops. */
export function watchCaughtAsNeeded(): void {
  if (open.some(({ caughtScope }) => caughtScope)) watchThrows(listener)
  else unwatchThrows(listener)
}

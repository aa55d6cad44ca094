import { callSite, framesOf, isUserFrame } from '../../base/frames'
import { type Observation, observations } from '../observation'
import type { WindowErrorEvent } from './current-window'

const REACT_GUARD = 'invokeGuardedCallbackDev'

/** An image that does not load fires `error` too. `throw null` leaves only the message to go by. */
export const carriesException = ({ error, message }: WindowErrorEvent): boolean =>
  (error !== undefined && error !== null) || (typeof message === 'string' && /^uncaught/i.test(message))

/**
 * React 18's development build has the window report every error of a component, also one that a
 * boundary goes on to catch. It throws the uncaught ones again, outside its guard.
 */
export function isReactRehearsal(): boolean {
  const dispatcher = framesOf(callSite(40)).find(frame => frame.includes(REACT_GUARD) || isUserFrame(frame))
  return dispatcher?.includes(REACT_GUARD) ?? false
}

/** The checks that may have caused `exception`, which is being reported now. */
export function suspectsFor(exception: unknown): Observation[] {
  const { open, onStack } = observations
  const certain = onStack.at(-1) ?? open.find(observation => observation.startedWorkThatThrew?.(exception))
  return certain ? [certain] : open.filter(observation => !observation.functionEnded)
}

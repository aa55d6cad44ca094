import { callSite } from '../../core/base/call-site'
import { framesOf, isShown } from '../../core/base/frames'
import { REACT_GUARD, REACT_HANDLER } from '../libraries'
import type { WindowErrorEvent } from './current-window'

/** An image that does not load fires `error` too. `throw null` leaves only the message to go by. */
export const carriesException = ({ error, message }: WindowErrorEvent): boolean =>
  (error !== undefined && error !== null) || (typeof message === 'string' && /^uncaught/i.test(message))

/**
 * Whether React goes on to give the reported error to a boundary, or to throw it again.
 *
 * React 18's development build has the window report every error of a component, also one that a
 * boundary goes on to catch. It throws the uncaught ones again, outside its guard. No boundary
 * catches those of event handlers, and of those it throws only the first again.
 */
export function willReactHandle(): boolean {
  const frames = framesOf(callSite(40))
  const dispatcher = frames.findIndex(frame => frame.text.includes(REACT_GUARD) || isShown(frame))
  return (
    frames[dispatcher]?.text.includes(REACT_GUARD) === true &&
    !frames[dispatcher + 2]?.text.includes(REACT_HANDLER)
  )
}

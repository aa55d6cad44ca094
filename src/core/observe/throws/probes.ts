// Some libraries call the user's code in the knowledge that it may crash, and that is no fault of the code.
import { isInPackage } from '../../base/frames'
import type { RawFrame } from '../../base/raw-frames'
import type { Pause } from './session'

const REACT_PROBE = /\b(?:describeNativeComponentFrame|DetermineComponentFrameRoot)$/
// Testing Library's `waitFor`, `vi.waitFor` and `expect.poll`.
const POLLER = /[\\/]node_modules[\\/](?:@testing-library|vitest)[\\/].* (?:checkCallback|check|promise)$/

/** To word a warning or a stack, React calls a component without props and catches what comes of it. */
export const isReactProbe = ({ callFrames }: Pause): boolean =>
  callFrames.some(({ functionName }) => REACT_PROBE.test(functionName))

/**
 * Whether a callback that is polled has looked too early, as in `waitFor(() => calls[0].length)`. If its last
 * try crashes, the test fails by itself. Code of other files that it calls is not excused.
 */
export function isEarlyPoll(frames: RawFrame[]): boolean {
  const callers = frames.filter(({ file, location }) => location && file !== frames[0]?.file)
  const nearest = callers.slice(0, 2)
  return (
    isInPackage(nearest[0]?.file ?? '') && nearest.some(({ file, name }) => POLLER.test(`${file} ${name}`))
  )
}

// A callback that is polled may throw on every attempt but the last, which fails the test by itself.
import type { Runtime } from 'node:inspector'
import { type Frame, isInDependency } from '../../core/base/frames'
import { hasFrameOf } from '../libraries'

/**
 * Whether the top frame is in the file of a polled callback, as in `waitFor(() => calls[0].length)`. A crash
 * there only means that the value has not come yet. One in another file that the callback calls is a bug.
 */
export function isInPolledCallback(frames: Frame[]): boolean {
  const [top, ...rest] = frames.filter(({ file }) => file)
  const callers = rest.filter(({ file }) => file !== top?.file && !file.startsWith('node:'))
  const nearest = callers.slice(0, 2)
  return isInDependency(nearest[0]?.file ?? '') && hasFrameOf('poller', nearest)
}

/** Whether a poller is calling, or was before an `await`. */
export function isPolled(frames: Pick<Frame, 'file' | 'name'>[], beforeAwait?: Runtime.StackTrace): boolean {
  const earlier = beforeAwait?.callFrames.map(({ url, functionName }) => ({ file: url, name: functionName }))
  return hasFrameOf('poller', frames) || (earlier !== undefined && isPolled(earlier, beforeAwait?.parent))
}

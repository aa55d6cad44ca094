import { isMock } from '../../base/values'
import type { NodeApis } from './node-apis'
import type { Watch } from './watch'

type RequestFrame = (callback: (time: number) => void) => unknown

/**
 * jsdom runs all frames from one interval, so a frame behind another has no timer of its own. Until
 * the returned function is called, each frame that a watch requests gets an async resource instead.
 */
export function followAnimationFrames(
  { AsyncResource }: NodeApis,
  runningWatch: () => Watch | undefined,
  onThrown: (exception: unknown, watch: Watch) => void,
): () => void {
  const window = globalThis as { requestAnimationFrame?: RequestFrame }
  const request = window.requestAnimationFrame
  if (typeof request !== 'function' || isMock(request)) return () => {}

  const requestAnimationFrame: RequestFrame = callback => {
    const watch = runningWatch()
    if (!watch || typeof callback !== 'function') return request.call(window, callback)
    const frame = Object.assign(new AsyncResource('AnimationFrame'), { passed: false })
    const id = request.call(window, time => {
      try {
        frame.runInAsyncScope(callback, undefined, time)
      } catch (exception) {
        onThrown(exception, watch)
        throw exception
      }
    })
    // This one runs even if the first is cancelled.
    request.call(window, () => (frame.passed = true))
    return id
  }

  window.requestAnimationFrame = requestAnimationFrame
  return () => {
    if (window.requestAnimationFrame === requestAnimationFrame) window.requestAnimationFrame = request
  }
}

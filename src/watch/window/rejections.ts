import type { Undo } from '../../core/base/patch'
import { read } from '../../core/base/values'
import { dispatch } from '../dispatch'
import type { BrowserTracker } from '../work/browser/tracker'

interface RejectionEvent extends Event {
  promise: object
  reason: unknown
}

const view = globalThis as Partial<EventTarget>
// The methods are taken as the module loads, so that a test's spy on them hears nothing of ours.
const add = view.addEventListener?.bind(view)
const remove = view.removeEventListener?.bind(view)

/** Emits each unhandled rejection. Vitest keeps quiet about them while another listener is there. */
export function watchRejections(tracker: BrowserTracker): Undo {
  const handledLate = new WeakSet<object>()
  const onHandled = (event: Event): unknown => handledLate.add((event as RejectionEvent).promise)
  function onRejection(event: Event): void {
    const { promise, reason } = event as RejectionEvent
    // Vitest does not keep quiet for the window's handler property, so the guard does not either.
    const canBeCancelled = !read(view, 'onunhandledrejection')
    dispatch({
      exception: reason,
      route: 'unhandledRejection',
      source: 'window',
      origin: tracker.originOfRejection(promise, reason),
      isHandledLate: () => handledLate.has(promise),
      isCancelled: () => canBeCancelled && event.defaultPrevented,
    })
  }
  add?.('unhandledrejection', onRejection, { capture: true })
  add?.('rejectionhandled', onHandled)
  return () => {
    remove?.('unhandledrejection', onRejection, { capture: true })
    remove?.('rejectionhandled', onHandled)
  }
}

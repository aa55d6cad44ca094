import type { Undo } from '../../../core/base/patch'
import { read } from '../../../core/base/values'
import type { Guard } from '../../policy/guard'
import { originOfRejection } from './timers'

interface RejectionEvent extends Event {
  promise: object
  reason: unknown
}

const view = globalThis as Partial<EventTarget>
// The methods are taken as the module loads, so that a test's spy on them hears nothing of ours.
const add = view.addEventListener?.bind(view)
const remove = view.removeEventListener?.bind(view)

/** Reports each unhandled rejection. Vitest keeps quiet about them while another listener is there. */
export function watchRejections(guard: Guard): Undo {
  function onRejection(event: Event): void {
    const { promise, reason } = event as RejectionEvent
    // Vitest does not keep quiet for the window's handler property, so the guard does not either.
    const canBeCancelled = !read(view, 'onunhandledrejection')
    guard.take({
      exception: reason,
      route: 'unhandledRejection',
      source: 'window',
      blame: guard.blame(originOfRejection(promise, reason)?.test),
      isDropped: () => canBeCancelled && event.defaultPrevented,
    })
  }
  add?.('unhandledrejection', onRejection, { capture: true })
  return () => remove?.('unhandledrejection', onRejection, { capture: true })
}

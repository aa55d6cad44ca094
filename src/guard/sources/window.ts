import type { Undo } from '../../core/base/patch'
import { link } from '../../core/observe/guard-link'
import { listenOnWindow } from '../../core/observe/window/listener'
import type { Guard } from '../policy/guard'

/** Reports each exception on the window that no check takes. */
export function watchWindow(guard: Guard): Undo {
  // A hook may have set up a new DOM.
  guard.subscribe({ beforeTestCode: listenOnWindow })
  return link('onWindowError', (exception, isCancelled) =>
    guard.take({
      exception,
      route: 'window',
      source: 'window',
      blame: guard.blame(guard.starterOf(exception)),
      isDropped: isCancelled,
    }),
  )
}

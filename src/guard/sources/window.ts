import type { Undo } from '../../core/base/patch'
import { link } from '../../core/observe/guard-link'
import { listenOnWindow } from '../../core/observe/window/listener'
import type { Guard } from '../policy/guard'

/** Reports each exception on the window that no check takes. */
export function watchWindow(guard: Guard): Undo {
  // A hook may have set up a new DOM.
  guard.subscribe({ beforeTestCode: listenOnWindow })
  const unlink = link('onWindowError', (exception, isDropped) => {
    const blame = guard.blame(guard.starterOf(exception))
    guard.take({ exception, route: 'window', source: 'window', blame, isDropped })
  })
  listenOnWindow()
  return () => {
    unlink()
    listenOnWindow()
  }
}

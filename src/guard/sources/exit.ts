import type { Undo } from '../../core/base/patch'
import { trapExit } from '../../core/observe/exit'
import { link } from '../../core/observe/guard-link'
import type { Guard } from '../policy/guard'

/** Reports each call of `process.exit` that no check takes. */
export function watchExit(guard: Guard): Undo {
  // The stand-in stays, as that of the setup line does. It passes calls on while nothing is linked.
  trapExit()
  return link('onExit', exception => guard.take({ exception, route: 'exit', source: 'process.exit' }))
}

// Nothing announces that `process.exitCode` is set, and it cannot be wrapped. So it is read when a check begins or ends.
import { nodeProcess } from '../core/base/node'
import { patch, type Undo } from '../core/base/patch'
import { shared } from '../core/base/shared'

type Code = NodeJS.Process['exitCode']

/** `ownerUnknown` says that several were watching, so that the code may be another's. */
type Listener = (code: NonNullable<Code>, ownerUnknown: boolean) => void

const state = shared('exit-code', () => ({ listeners: new Set<Listener>(), earlier: undefined as Code }))

/** Tells the listeners of a code other than 0, and clears it, so that the next one shows even if it is the same. */
function collect(): void {
  const code = nodeProcess?.exitCode
  if (!nodeProcess || !code || Number(code) === 0) return
  for (const listener of state.listeners) listener(code, state.listeners.size > 1)
  patch('process.exitCode', nodeProcess, 'exitCode', { value: 0 })
}

/** The listener has heard of any code by the end of the undo. The last undo puts the earlier code back. */
export function watchExitCode(listener: Listener): Undo {
  if (state.listeners.size === 0) state.earlier = nodeProcess?.exitCode
  collect()
  state.listeners.add(listener)
  return () => {
    collect()
    state.listeners.delete(listener)
    if (nodeProcess && state.listeners.size === 0 && nodeProcess.exitCode !== state.earlier)
      patch('process.exitCode', nodeProcess, 'exitCode', { value: state.earlier })
  }
}

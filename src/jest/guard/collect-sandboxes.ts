// While the debugger is on, V8's own collections let the sandboxes of ended files pile up.
import { builtin } from '../../core/base/node'
import { change } from '../../core/base/patch'
import { sharedInThread } from '../../core/base/shared'

const FILES_PER_COLLECTION = 10
const v8 = builtin('v8', 'setFlagsFromString')
const vm = builtin('vm', 'runInNewContext')
const thread = sharedInThread<{ files: number; collect: typeof gc }>('sandboxes')

const exposedGc = (): typeof gc => vm?.runInNewContext('globalThis.gc') as typeof gc

/** The flag applies to all threads and gives each new sandbox a `gc`, so it is on only for a moment. */
function borrowGc(): typeof gc {
  const undo = change("Jest: V8's flag --expose-gc", () => {
    v8?.setFlagsFromString('--expose-gc')
    return () => v8?.setFlagsFromString('--no-expose-gc')
  })
  const collect = exposedGc()
  undo()
  return collect
}

/** Call it after each file. The inspector's own way to collect takes several times as long. */
export function collectSandboxes(): void {
  thread.files = (thread.files ?? 0) + 1
  if (thread.files % FILES_PER_COLLECTION === 0) (thread.collect ??= exposedGc() ?? borrowGc())?.()
}

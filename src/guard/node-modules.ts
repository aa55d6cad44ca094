// The patches of Node's modules, which all files of a thread share.
import { builtin, nodeProcess } from '../core/base/node'
import { NOTHING_TO_UNDO, type Undo, undoAll } from '../core/base/patch'
import { sharedInThread } from '../core/base/shared'
import { wrapFileProbes } from '../watch/inspector/file-probes'
import { guardUsesDebugger, throwSources, watchThrowsAsNeeded } from '../watch/throws'
import { wrapNodeAssertions } from './throw-assertions'

// A file that does not run never gets to undo its patches, so the next file does that.
const thread = sharedInThread<{ undo: Undo }>('node-modules')

function wrapNodeAssert(): Undo {
  const assert = nodeProcess?.getBuiltinModule('node:assert')
  const tables = assert ? [assert, assert.strict] : []
  return undoAll(tables.map(wrapNodeAssertions))
}

export function unwrapNodeModules(): void {
  thread.undo?.()
  delete thread.undo
}

/** Call it before the test file loads, which may take the functions out of their modules. */
export function wrapNodeModules(): void {
  unwrapNodeModules()
  thread.undo = undoAll([wrapNodeAssert(), guardUsesDebugger() ? wrapFileProbes() : NOTHING_TO_UNDO])
  builtin('module', 'syncBuiltinESMExports')?.syncBuiltinESMExports()
}

/**
 * Has the debugger watch beside the plugin from now on. A test may be running, so the named imports of Node's modules
 * are not updated, which would also hand them its spies.
 */
export function addDebugger(): void {
  if (throwSources.servesGuard) return
  throwSources.servesGuard = true
  thread.undo = undoAll([thread.undo ?? NOTHING_TO_UNDO, wrapFileProbes()])
  watchThrowsAsNeeded()
}

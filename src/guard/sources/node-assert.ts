import { builtin, nodeProcess } from '../../core/base/node'
import { type Undo, undoAll } from '../../core/base/patch'
import { sharedInThread } from '../../core/base/shared'
import { wrapAssertionFunctions } from './throw-assertions'

// All files of a thread share node:assert, and a file that does not run never gets to undo its patch.
const thread = sharedInThread<{ undo: Undo }>('assert')

export function unwrapNodeAssert(): void {
  thread.undo?.()
  delete thread.undo
}

/** Call it before the test file loads, which may take the functions out of the module. */
export function wrapNodeAssert(): void {
  unwrapNodeAssert()
  const assert = nodeProcess?.getBuiltinModule('node:assert')
  const tables = assert ? [assert, assert.strict] : []
  thread.undo = undoAll(tables.map(table => wrapAssertionFunctions('assert.throws, assert.rejects', table)))
  builtin('module', 'syncBuiltinESMExports')?.syncBuiltinESMExports()
}

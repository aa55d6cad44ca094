// A test that asserts that something throws or rejects has its crashes on purpose.
import { interceptCalls } from '../core/base/intercept'
import { builtin, nodeProcess } from '../core/base/node'
import { sharedInThread } from '../core/base/shared'
import { guarding } from './guard'

// All files of a thread share node:assert, and not each of them gets to its end.
const thread = sharedInThread<{ restorers: (() => void)[] }>('assert')

export function noteThrowAssertion(): void {
  const account = guarding.guard?.askingTest()
  if (account) account.expectsThrow = true
}

export function stopFollowingNodeAssert(): void {
  for (const restore of thread.restorers ?? []) restore()
  delete thread.restorers
}

/** Call it before the test file loads, which may take the functions out of the module. */
export function followNodeAssert(): void {
  stopFollowingNodeAssert()
  const assert = nodeProcess?.getBuiltinModule('node:assert')
  thread.restorers = (assert ? [assert, assert.strict] : []).flatMap(module =>
    ['throws', 'rejects'].map(name =>
      interceptCalls(module, name, (call, args) => {
        noteThrowAssertion()
        return call(...args)
      }),
    ),
  )
  builtin('module', 'syncBuiltinESMExports')?.syncBuiltinESMExports()
}

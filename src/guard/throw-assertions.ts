// A test that asserts that something throws or rejects has its crashes on purpose.
import { interceptCalls } from '../core/base/intercept'
import { builtin, nodeProcess, threadGlobal } from '../core/base/node'
import { guarding } from './guard'

// All files of a thread share node:assert, and not each of them gets to its end.
const RESTORE = Symbol.for('expect-no-throw.restoreAssert')

export function noteThrowAssertion(): void {
  const account = guarding.guard?.askingTest()
  if (account) account.expectsThrow = true
}

export function stopFollowingNodeAssert(): void {
  ;(Reflect.get(threadGlobal(), RESTORE) as (() => void) | undefined)?.()
  Reflect.deleteProperty(threadGlobal(), RESTORE)
}

/** Call it before the test file loads, which may take the functions out of the module. */
export function followNodeAssert(): void {
  stopFollowingNodeAssert()
  const assert = nodeProcess?.getBuiltinModule('node:assert')
  const restorers = (assert ? [assert, assert.strict] : []).flatMap(module =>
    ['throws', 'rejects'].map(name =>
      interceptCalls(module, name, (call, args) => {
        noteThrowAssertion()
        return call(...args)
      }),
    ),
  )
  builtin('module', 'syncBuiltinESMExports')?.syncBuiltinESMExports()
  const value = (): void => restorers.forEach(restore => restore())
  Object.defineProperty(threadGlobal(), RESTORE, { value, configurable: true })
}

import { beforeAll, expect } from '@jest/globals'
import { packageFolder } from '../../core/base/frames'
import { threadGlobal } from '../../core/base/node'
import { isDebuggerOn } from '../../core/observe/throws/session'
import { usageError } from '../../core/verdict/verdict'
import { prepareForGuarding, vetRuntime } from '../../guard/api'
import { noteAssertion } from '../../guard/throw-assertions'
import { NO_HOOK_TIMEOUT } from '../../matchers/unawaited/unawaited-checks'
import { onRejects } from '../internals'
import { testFile } from '../register'
import { GuardedFile } from './results'

/** Node's own `require` runs it once for the thread. */
function reuseScripts(): void {
  const { createRequire } = threadGlobal().process.getBuiltinModule('module')
  if (packageFolder()) createRequire(packageFolder())('./no-throw-reuse-scripts.cjs')
}

/** Guards the tests of the file that is being loaded. */
export function guardFile(): void {
  vetRuntime('jest')
  const { circus } = testFile
  if (testFile.isGuarded) return
  if (!circus) {
    throw usageError(
      'expect-no-throw/jest/guard supports Jest 29 and 30 with their default runner, jest-circus. Under jest-jasmine2, use expect-no-throw/jest.',
    )
  }
  if (circus.hasStarted)
    throw usageError('expect-no-throw/jest/guard was loaded inside a test. Import it at the top of the file.')
  testFile.isGuarded = true
  prepareForGuarding(expect)
  // Not before: Jest runs the hook that ends the guard only if it runs this one.
  circus.defineFirstHook(() =>
    beforeAll(async () => {
      await onRejects(() => noteAssertion({ isOpenEnded: true }))
      testFile.guard = new GuardedFile(circus)
      if (isDebuggerOn()) reuseScripts()
    }, NO_HOOK_TIMEOUT),
  )
}

import { beforeAll } from '@jest/globals'
import { usageError } from '../../core/verdict/usage-error'
import { prepareNode, requireTracker } from '../../guard/node'
import { NO_HOOK_TIMEOUT } from '../../matchers/unawaited/unawaited-checks'
import { isDebuggerOn } from '../../watch/inspector/session'
import { testFile } from '../register'
import { watchToThrowOfPromises } from './assertions'
import { GuardedFile } from './results'
import { startReusingScripts } from './start-reusing-scripts'

/** Guards the tests of the file that is being loaded. */
export function guardFile(): void {
  const tracker = requireTracker('jest')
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
  prepareNode()
  watchToThrowOfPromises()
  // The guard starts in a hook and not as the file loads. Jest runs no hook of a file whose tests are all
  // skipped, so nothing would stop a guard that had started earlier.
  circus.defineFirstHook(() =>
    beforeAll(() => {
      testFile.guarded = new GuardedFile(circus, tracker)
      if (isDebuggerOn()) startReusingScripts()
    }, NO_HOOK_TIMEOUT),
  )
}

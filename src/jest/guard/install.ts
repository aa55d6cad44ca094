import { beforeAll } from '@jest/globals'
import { usageError } from '../../core/verdict/verdict'
import { vetRuntime } from '../../guard/api'
import { followNodeAssert, noteAssertion } from '../../guard/throw-assertions'
import { NO_HOOK_TIMEOUT } from '../../matchers/unawaited/unawaited-checks'
import { onRejects } from '../internals'
import { testFile } from '../register'
import { GuardedFile } from './results'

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
  followNodeAssert()
  // Not before: Jest runs the hook that ends the guard only if it runs this one.
  circus.defineFirstHook(() =>
    beforeAll(async () => {
      await onRejects(() => noteAssertion({ isOpenEnded: true }))
      testFile.guard = new GuardedFile(circus)
    }, NO_HOOK_TIMEOUT),
  )
}

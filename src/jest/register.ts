import { afterAll, afterEach, expect } from '@jest/globals'
import * as matchers from '../matchers'
import { NoThrowUsageError } from '../core/base/errors'
import { Math } from '../core/base/intrinsics'
import { shared } from '../core/base/shared'
import type { Named, Options, Subject } from '../core/base/types'
import { expectNoThrow } from '../matchers/functions'
import { runner } from '../matchers/unawaited/runner-adapter'
import { closeAll, NO_HOOK_TIMEOUT, UnawaitedChecks } from '../matchers/unawaited/unawaited-checks'
import { watchExit } from '../watch/exit'
import type { GuardedFile } from './guard/results'
import { watchImports } from './imports'
import { Circus, type CircusTest, runsUnderJasmine } from './internals/circus'
import { prepareForPrinting } from './printing'
import { watchRunningTest } from './running-test'

export const testFile = shared<{ circus?: Circus; isGuarded?: true; guarded?: GuardedFile }>(
  'jest',
  () => ({}),
)

/** Has each test, and then the file, report the checks that nobody awaited. */
function reportUnawaitedChecks(circus: Circus): void {
  // The file's checks are kept under `undefined`.
  const checksByTest = new Map<CircusTest | undefined, UnawaitedChecks>()

  async function report(test: CircusTest | undefined, atMost = Infinity): Promise<void> {
    const testFailed = test !== undefined && circus.errorsOf(test).length > 0
    const lost =
      (await checksByTest.get(test)?.close(Math.min(circus.timeoutOf(test), atMost), testFailed)) ?? []
    checksByTest.delete(test)
    for (const { error, site } of lost)
      circus.errorsOf(test && circus.mayEraseAnothers(test, site) ? undefined : test).push(error)
  }

  const reportAll = (): Promise<void> => closeAll(checksByTest, Infinity, report)

  circus.defineLastHooks(() => {
    afterEach(async () => {
      const test = circus.testOfHook()
      await report(test)
      await testFile.guarded?.afterTest(test)
      prepareForPrinting(circus.errorsOf(test))
    }, NO_HOOK_TIMEOUT)
    // Jest runs no afterEach for a concurrent test, but reads the tests' errors only after this hook.
    afterAll(async () => {
      await reportAll()
      // The work that the guard waits for may begin a check.
      await testFile.guarded?.settle().then(reportAll)
      testFile.guarded?.afterFile()
      for (const test of [...circus.allTests(), undefined]) prepareForPrinting(circus.errorsOf(test))
      circus.confirmHooksAreLast()
    }, NO_HOOK_TIMEOUT)
  })

  runner.adapter = {
    runningTest: watchRunningTest(circus),
    watchImports,
    unawaitedChecks() {
      const test = circus.currentTest()
      if (!checksByTest.has(test)) checksByTest.set(test, new UnawaitedChecks())
      return checksByTest.get(test)
    },
  }
}

function joinFile(): void {
  // `process.exit` is replaced for the whole file, since code under test may take `exit` from `process` as it loads.
  watchExit()
  if (runsUnderJasmine()) return
  testFile.circus = new Circus()
  // Loaded from inside a test, where Jest refuses new hooks.
  if (!testFile.circus.hasStarted) reportUnawaitedChecks(testFile.circus)
}

/** Adds the matchers and their hooks to Jest, and returns an `expectNoThrow` that `expect.assertions` counts. */
export function register(): typeof expectNoThrow {
  if (expect === undefined) {
    throw new NoThrowUsageError(
      'List expect-no-throw/jest under setupFilesAfterEnv: in setupFiles there is no expect yet.',
    )
  }
  expect.extend({ ...matchers })
  if (!testFile.circus) joinFile()
  return (subject: Subject, named?: Named, options?: Options) => {
    testFile.guarded?.noteOwnAssertion()
    expect.getState().assertionCalls++
    return expectNoThrow(subject, named, options) as never
  }
}

import { afterAll, afterEach, expect } from '@jest/globals'
import * as matchers from '../matchers'
import { NoThrowUsageError } from '../matchers/base/errors'
import { installExitGuard } from '../matchers/observe/exit'
import { runner } from '../matchers/unawaited/runner-adapter'
import { NO_HOOK_TIMEOUT, UnawaitedChecks } from '../matchers/unawaited/unawaited-checks'
import { Circus, type CircusTest } from './internals'
import { prepareForPrinting } from './printing'

/** Has each test, and then the file, report the checks that nobody awaited. */
function reportUnawaitedChecks(circus: Circus): void {
  // The file's checks are kept under `undefined`.
  const checksByTest = new Map<CircusTest | undefined, UnawaitedChecks>()

  async function report(test: CircusTest | undefined): Promise<void> {
    const errors = circus.errorsOf(test)
    const checks = checksByTest.get(test)
    if (checks) errors.push(...(await checks.close(circus.timeoutOf(test), Boolean(test && errors.length))))
    checksByTest.delete(test)
    prepareForPrinting(errors)
  }

  circus.defineLastHooks(() => {
    afterEach(() => report(circus.testOfHook()), NO_HOOK_TIMEOUT)
    // Jest runs no afterEach for a concurrent test, but reads the tests' errors only after this hook.
    afterAll(async () => {
      circus.confirmHooksAreLast()
      while (checksByTest.size > 0) await Promise.all([...checksByTest.keys()].map(report))
      for (const test of [...circus.allTests(), undefined]) prepareForPrinting(circus.errorsOf(test))
    }, NO_HOOK_TIMEOUT)
  })

  runner.adapter = {
    unawaitedChecks() {
      const test = circus.askingTest()
      if (!checksByTest.has(test)) checksByTest.set(test, new UnawaitedChecks())
      return checksByTest.get(test)
    },
  }
}

/** Adds the matchers and their hooks to Jest. */
export function register(): void {
  if (expect === undefined) {
    throw new NoThrowUsageError(
      'List expect-no-throw/jest under setupFilesAfterEnv: in setupFiles there is no expect yet.',
    )
  }
  expect.extend({ ...matchers })
  if (runner.adapter) return
  const circus = new Circus()
  // For the whole file, since code under test may take `exit` from `process` as it loads.
  installExitGuard()
  // Loaded from inside a test, where Jest refuses new hooks.
  if (!circus.hasStarted) reportUnawaitedChecks(circus)
}

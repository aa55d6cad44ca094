import { afterAll, afterEach, expect } from '@jest/globals'
import { installHost, NO_HOOK_TIMEOUT } from '../matchers/unawaited/runner-adapter'
import type { Ledger } from '../matchers/unawaited/unawaited-checks'
import { circusState, type CircusTest, concurrentTests, defineLastHooks } from './internals'

interface TestState {
  currentTestIdentity?: () => unknown
  currentConcurrentTestName?: () => string | undefined
  currentTestName?: string | undefined
}

// `currentTestName` alone is wrong inside concurrent tests.
function currentTest(): unknown {
  const state: TestState = expect.getState()
  return state.currentTestIdentity?.() ?? state.currentConcurrentTestName?.() ?? state.currentTestName
}

/** Has each test, and then the file, report the checks that nobody awaited. */
export function installJestHost(): void {
  const circus = circusState()
  // Loaded from inside a test, where Jest refuses new hooks.
  if (circus?.hasStarted) return
  const ledgers = new Map<unknown, Ledger>()

  const close = (ledger: Ledger, test: CircusTest | null | undefined): Promise<unknown[]> =>
    ledger.close(test?.timeout ?? circus?.testTimeout, Boolean(test?.errors.length))

  async function closeTest(): Promise<void> {
    const test = currentTest()
    const ledger = ledgers.get(test)
    if (!ledger) return
    const errors = await close(ledger, circus?.currentlyRunningTest)
    ledgers.delete(test)
    if (errors.length === 0) return
    // A hook can throw only one; Jest adds these to the test as it ends.
    expect.getState().suppressedErrors.push(...(errors.slice(1) as Error[]))
    throw errors[0]
  }

  // Jest runs no afterEach for a concurrent test, but reads the tests' errors only after this hook.
  async function closeFile(): Promise<void> {
    if (ledgers.size === 0) return
    const concurrent = new Map(concurrentTests(circus?.rootDescribeBlock))
    const unowned: unknown[] = []
    await Promise.all(
      [...ledgers].map(async ([key, ledger]) => {
        const test = concurrent.get(key)
        const errors = test?.errors ?? circus?.unhandledErrors ?? unowned
        errors.push(...(await close(ledger, test)))
      }),
    )
    if (unowned.length > 0) throw unowned[0]
  }

  defineLastHooks(circus, () => {
    afterEach(closeTest, NO_HOOK_TIMEOUT)
    afterAll(closeFile, NO_HOOK_TIMEOUT)
  })
  installHost({
    currentLedger(create) {
      const test = currentTest()
      const ledger = ledgers.get(test) ?? create()
      ledgers.set(test, ledger)
      return ledger
    },
  })
}

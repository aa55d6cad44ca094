import { afterAll, afterEach, expect } from '@jest/globals'
import { installHost } from '../matchers/host'
import { Ledger, NO_HOOK_TIMEOUT } from '../matchers/ledger'
import { circusState, defineLastHooks } from './circus'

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

  async function closeTest(): Promise<void> {
    const test = currentTest()
    const ledger = ledgers.get(test)
    if (!ledger) return
    const errors = await ledger.close(circus?.currentlyRunningTest?.timeout ?? circus?.testTimeout)
    ledgers.delete(test)
    if (errors.length === 0) return
    // A hook can throw only one; Jest adds these to the test as it ends.
    expect.getState().suppressedErrors.push(...(errors.slice(1) as Error[]))
    throw errors[0]
  }

  async function closeFile(): Promise<void> {
    const errors = (
      await Promise.all([...ledgers.values()].map(ledger => ledger.close(circus?.testTimeout)))
    ).flat()
    if (errors.length > 1) throw new AggregateError(errors, 'Nobody awaited these checks.')
    if (errors.length === 1) throw errors[0]
  }

  defineLastHooks(circus, () => {
    afterEach(closeTest, NO_HOOK_TIMEOUT)
    afterAll(closeFile, NO_HOOK_TIMEOUT)
  })
  installHost({
    follow(verdict, check) {
      const test = currentTest()
      const ledger = ledgers.get(test) ?? new Ledger()
      ledgers.set(test, ledger)
      return ledger.follow(verdict, check)
    },
  })
}

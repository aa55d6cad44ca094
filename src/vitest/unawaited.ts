import type { RunnerTestCase } from 'vitest'
import { NO_HOOK_TIMEOUT } from '../matchers/unawaited/runner-adapter'
import type { Ledger } from '../matchers/unawaited/unawaited-checks'
import { workerState } from './internals'

interface Entry {
  ledger: Ledger
  /** The last of these to end reports. */
  tests: Set<RunnerTestCase>
}

function throwAll(errors: unknown[]): void {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- Vitest takes a list as several errors.
  if (errors.length > 0) throw errors
}

/** The ledgers of one test file. */
export class Ledgers {
  readonly #entries = new Map<RunnerTestCase | 'several tests' | 'no test', Entry>()
  #endsWithFile = false

  /** The ledger for a check that one of `tests` asked for. Nothing, if no report could be made. */
  for(tests: RunnerTestCase[], create: () => Ledger): Ledger | undefined {
    // Another test's retry or expected failure would swallow the verdict.
    const owners = tests.length > 1 && tests.some(test => test.retry || test.fails) ? [] : tests
    const key = owners.length > 1 ? 'several tests' : (owners[0] ?? 'no test')
    const entry = this.#entries.get(key) ?? { ledger: create(), tests: new Set() }
    for (const test of owners) {
      if (entry.tests.has(test)) continue
      const close = async (): Promise<void> => {
        entry.tests.delete(test)
        if (entry.tests.size > 0) return
        this.#entries.delete(key)
        throwAll(await entry.ledger.close(test.timeout, key === test && test.result?.state === 'fail'))
      }
      try {
        test.context.onTestFinished(close, NO_HOOK_TIMEOUT)
        entry.tests.add(test)
      } catch {
        // Refused while the test runs its own onTestFinished hooks. That leaves the file to report.
      }
    }
    if (entry.tests.size === 0 && !this.#endsWithFile) return undefined
    this.#entries.set(key, entry)
    return entry.ledger
  }

  /** Has the file report what no test did. */
  endWithFile(afterAll: (hook: () => Promise<void>, timeout: number) => void): void {
    this.#endsWithFile = true
    afterAll(async () => {
      this.#endsWithFile = false
      const entries = [...this.#entries.values()]
      this.#entries.clear()
      throwAll(
        (
          await Promise.all(entries.map(({ ledger }) => ledger.close(workerState()?.config.testTimeout)))
        ).flat(),
      )
    }, NO_HOOK_TIMEOUT)
  }
}

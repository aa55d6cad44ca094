import type { RunnerTestCase } from 'vitest'
import { closeAll, NO_HOOK_TIMEOUT, UnawaitedChecks } from '../matchers/unawaited/unawaited-checks'
import { isAwaitedByRunner, workerState } from './internals/worker'

export function throwAll(errors: unknown[]): void {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- Vitest takes a list as several errors.
  if (errors.length > 0) throw errors
}

/** The async checks of the running file. What a test does not report stays here, for the file to report. */
export class ChecksOfFile {
  // Those of no certain test are kept under `undefined`.
  readonly #byTest = new Map<RunnerTestCase | undefined, UnawaitedChecks>()
  /** The errors of checks that ran during a test, but may be another's. */
  readonly #ofNoCertainTest: unknown[] = []

  of(test: RunnerTestCase | undefined): UnawaitedChecks {
    const known = this.#byTest.get(test)
    if (known) return known
    const checks = new UnawaitedChecks()
    this.#byTest.set(test, checks)
    try {
      test?.context.onTestFinished(() => this.#closeTest(test, checks), NO_HOOK_TIMEOUT)
    } catch {
      // Refused while the test runs its own onTestFinished hooks.
    }
    return checks
  }

  async #closeTest(test: RunnerTestCase, checks: UnawaitedChecks): Promise<void> {
    // Vitest drops the errors of a test that has skipped itself.
    if (test.result?.state === 'skip') return
    const errors: unknown[] = []
    for (const { error, site } of await checks.close(test.timeout, test.result?.state === 'fail'))
      (isAwaitedByRunner(site) ? errors : this.#ofNoCertainTest).push(error)
    this.#byTest.delete(test)
    throwAll(errors)
  }

  /** Returns the errors that no test has reported. */
  async close(): Promise<unknown[]> {
    const errors = this.#ofNoCertainTest
    await closeAll(this.#byTest, workerState().config.testTimeout, async (test, timeout) => {
      const checks = this.of(test)
      this.#byTest.delete(test)
      for (const { error } of await checks.close(timeout)) errors.push(error)
    })
    return errors.splice(0)
  }
}

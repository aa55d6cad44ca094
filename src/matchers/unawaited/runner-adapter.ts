import { shared } from '../../core/base/shared'
import type { ImportWatch } from '../observe/smoke-wait'
import type { UnawaitedChecks } from './unawaited-checks'

/** The test or hook in which a check begins. Among concurrent tests, all but `timeLeft` may be unknown. */
export interface RunningTest {
  /** The runner's own object for the test. */
  test: object | undefined
  title: string | undefined
  /** The milliseconds until it times out. Where its start is unknown, that is its whole timeout. */
  timeLeft: number | undefined
}

/** What a runner's setup line adds to the checks. */
export interface RunnerAdapter {
  /** Where a check that begins now is kept: with its test if that is certain, and else with the file. */
  unawaitedChecks(): UnawaitedChecks | undefined
  runningTest(): RunningTest
  watchImports: () => ImportWatch
  /** The message given to the running `expect(subject, message)`. */
  expectMessage?(): string | undefined
  /** Fits a new verdict to the runner's printer. */
  prepareForPrinting?(verdict: Error): void
}

/** One setup line serves every copy and entry of this package. */
export const runner = shared<{ adapter?: RunnerAdapter }>('runner', () => ({}))

import { shared } from '../../core/base/shared'
import type { UnawaitedChecks } from './unawaited-checks'

/** What a runner's setup line adds to the checks. */
export interface RunnerAdapter {
  /** Where a check that begins now is kept: with its test if that is certain, and else with the file. */
  unawaitedChecks(): UnawaitedChecks | undefined
  /** The message given to the running `expect(subject, message)`. */
  expectMessage?(): string | undefined
  /** Fits a new verdict to the runner's printer. */
  prepareForPrinting?(verdict: Error): void
}

/** One setup line serves every copy and entry of this package. */
export const runner = shared<{ adapter?: RunnerAdapter }>('runner', () => ({}))

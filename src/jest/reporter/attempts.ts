import type { TestResult } from './results'

/**
 * The attempts of the tests that share one title in one file. Jest tells of each attempt as it ends, with
 * nothing but its number to say whose it is, and retries tests in the order in which they failed.
 */
export class Attempts {
  readonly #byTest: TestResult[][] = []

  add(result: TestResult): void {
    const earlier = (result.invocations ?? 1) - 1
    const attempts = this.#byTest.find(known => known.length === earlier && known.at(-1)?.status === 'failed')
    if (attempts) attempts.push(result)
    else if (result.status === 'failed') this.#byTest.push([result])
  }

  /** Takes out the attempts before the one that gave a test its final result. */
  takeEarlier({ invocations, duration }: TestResult): TestResult[] {
    const fitting = this.#byTest.filter(
      attempts => attempts.length === invocations && attempts.at(-1)?.status === 'passed',
    )
    const attempts = fitting.find(known => known.at(-1)?.duration === duration) ?? fitting[0]
    return attempts?.splice(0).slice(0, -1) ?? []
  }
}

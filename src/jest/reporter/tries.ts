import type { TestResult } from './results'

/**
 * The tries of the tests that share one title in one file. Jest tells of each try as it ends, with
 * nothing but its number to say whose it is, and retries tests in the order in which they failed.
 */
export class Tries {
  readonly #byTest: TestResult[][] = []

  add(result: TestResult): void {
    const earlier = (result.invocations ?? 1) - 1
    const tries = this.#byTest.find(known => known.length === earlier && known.at(-1)?.status === 'failed')
    if (tries) tries.push(result)
    else if (result.status === 'failed') this.#byTest.push([result])
  }

  /** Takes out the tries before the one that gave a test its final result. */
  takeEarlier({ invocations, duration }: TestResult): TestResult[] {
    const fitting = this.#byTest.filter(
      tries => tries.length === invocations && tries.at(-1)?.status === 'passed',
    )
    const tries = fitting.find(known => known.at(-1)?.duration === duration) ?? fitting[0]
    return tries?.splice(0).slice(0, -1) ?? []
  }
}

import type { ReporterOptions } from '../../report/options'
import { publish } from '../../report/publish'
import { wantsColour } from '../../report/summary'
import { entriesOf, type RunResult } from './entries'

/** Gives every test a kind (pass, fail, error or skip) in a summary, JUnit XML and JSON. */
export default class KindsReporter {
  readonly #root: string
  readonly #options: ReporterOptions
  #problem: string | undefined

  constructor(globalConfig: { rootDir: string }, options: ReporterOptions = {}) {
    this.#root = globalConfig.rootDir
    this.#options = options
  }

  onRunComplete(_contexts: unknown, result: RunResult): void {
    // Jest keeps stdout for --json; its own reporters write to stderr too.
    const print = (text: string): void => void process.stderr.write(`${text}\n`)
    const run = { runner: 'jest', root: this.#root, colour: wantsColour(process.stderr), print } as const
    this.#problem = publish(entriesOf(result, this.#root), this.#options, run)
    if (this.#problem) print(this.#problem)
  }

  /** Jest fails the run if this returns an error. */
  getLastError(): Error | undefined {
    return this.#problem ? new Error(this.#problem) : undefined
  }
}

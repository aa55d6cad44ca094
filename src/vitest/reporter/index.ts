import type { RunnerTestFile } from 'vitest'
import type { ReporterOptions } from '../../report/options'
import { publish } from '../../report/publish'
import { wantsColour } from '../../report/summary'
import { fileEntries, type SkippedOnPurpose, unhandledEntry } from './entries'
import { testsIn } from './tests-in'

const MACHINE_READABLE: unknown[] = [
  'json',
  'junit',
  'tap',
  'tap-flat',
  'JsonReporter',
  'JUnitReporter',
  'TapReporter',
  'TapFlatReporter',
]

/** The parts of the Vitest instance that are used. */
interface Vitest {
  config: { root: string; reporters: unknown[] }
  logger: { log(text: string): void; error(text: string): void; outputStream: object; errorStream: object }
}

// The public wrapper tells neither a test's tries nor why it was skipped.
const taskOf = (testModule: object): RunnerTestFile => (testModule as { task: RunnerTestFile }).task

const nameOf = (reporter: unknown): unknown =>
  Array.isArray(reporter) ? reporter[0] : (reporter as object).constructor.name

/** Gives every test a kind (pass, fail, error or skip) in a summary, JUnit XML and JSON. */
export default class KindsReporter {
  readonly #options: ReporterOptions
  readonly #skipped: SkippedOnPurpose = new Map()
  #vitest!: Vitest

  constructor(options: ReporterOptions = {}) {
    this.#options = options
  }

  onInit(vitest: Vitest): void {
    this.#vitest = vitest
  }

  onTestModuleCollected(testModule: object): void {
    for (const { id, mode, result } of testsIn(taskOf(testModule))) {
      // A merged blob report arrives with its results, and by then the modes say nothing.
      if ((mode === 'skip' || mode === 'todo') && !result) this.#skipped.set(id, mode)
      else this.#skipped.delete(id)
    }
  }

  onTestRunEnd(testModules: readonly object[], unhandledErrors: readonly unknown[]): void {
    const { config, logger } = this.#vitest
    const entries = [
      ...testModules.flatMap(testModule => fileEntries(taskOf(testModule), config.root, this.#skipped)),
      ...unhandledErrors.map(error => unhandledEntry(error, config.root)),
    ]
    const avoidStdout = config.reporters.some(reporter => MACHINE_READABLE.includes(nameOf(reporter)))
    const problem = publish(entries, this.#options, {
      runner: 'vitest',
      root: config.root,
      colour: wantsColour(avoidStdout ? logger.errorStream : logger.outputStream),
      print: summary => (avoidStdout ? logger.error(summary) : logger.log(summary)),
    })
    if (problem === undefined) return
    logger.error(problem)
    process.exitCode = 1
  }
}

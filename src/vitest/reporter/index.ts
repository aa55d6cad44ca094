import { setImmediate } from 'node:timers/promises'
import type { RunnerTestFile } from 'vitest'
import type { FileOutcome } from '../../baseline/entry'
import { read } from '../../core/base/values'
import type { ReporterOptions } from '../../report/options'
import { Publisher } from '../../report/publish'
import { wantsColour } from '../../report/summary'
import { taskOf } from '../internals/tasks'
import { type FileStatus, STATUS_KEY } from '../provided'
import { testsIn } from '../tests-in'
import { blameUnfinishedFiles } from './dead-workers'
import { fileEntries, type SkippedOnPurpose, unhandledEntry } from './entries'

const MACHINE_READABLE = /^(?:json|junit|tap|tap-flat|(?:Json|JUnit|Tap|TapFlat)Reporter)$/

/** The parts of the Vitest instance that are used. */
interface Vitest {
  version?: string
  config: { root: string; watch?: boolean; reporters: unknown[] }
  logger: { log(text: string): void; error(text: string): void; outputStream: object; errorStream: object }
}

const nameOf = (reporter: unknown): string =>
  Array.isArray(reporter) ? String(reporter[0]) : (reporter as object).constructor.name

const statusOf = ({ meta }: RunnerTestFile): FileStatus | undefined =>
  read(meta, STATUS_KEY) as FileStatus | undefined

function outcomeOf(file: RunnerTestFile): [string, FileOutcome][] {
  const outcome = statusOf(file)?.outcome
  return outcome ? [[file.filepath, outcome]] : []
}

/**
 * Gives every test a kind (pass, fail, error or skip) in a summary, JUnit XML and JSON.
 *
 * @example
 * reporters: ['default', ['expect-no-throw/vitest/reporter', { junit: 'reports/junit.xml' }]]
 */
export default class KindsReporter {
  readonly #options: ReporterOptions
  readonly #skipped: SkippedOnPurpose = new Map()
  #vitest!: Vitest
  #publisher!: Publisher
  #unprinted: (() => void)[] = []

  constructor(options: ReporterOptions = {}) {
    this.#options = options
  }

  onInit(vitest: Vitest): void {
    this.#vitest = vitest
    const { root, watch = false } = vitest.config
    this.#publisher = new Publisher(this.#options, { runner: 'vitest', root, watches: watch })
  }

  onTestRunStart(): void {
    this.#publisher.begin()
  }

  onTestModuleQueued({ moduleId }: { moduleId: string }): void {
    this.#publisher.runningFiles.add(moduleId)
  }

  onTestModuleEnd({ moduleId }: { moduleId: string }): void {
    this.#publisher.runningFiles.delete(moduleId)
  }

  onTestModuleCollected(testModule: object): void {
    for (const { id, mode, result } of testsIn(taskOf(testModule))) {
      // A merged blob report arrives with its results, and by then the modes say nothing.
      if ((mode === 'skip' || mode === 'todo') && !result) this.#skipped.set(id, mode)
      else this.#skipped.delete(id)
    }
  }

  onTestRunEnd(
    testModules: readonly object[],
    unhandledErrors: readonly unknown[],
    reason?: string,
  ): Promise<void> | undefined {
    const { config, logger } = this.#vitest
    const files = testModules.map(taskOf)
    const entries = [
      ...files.flatMap(file => fileEntries(file, config.root, this.#skipped)),
      ...blameUnfinishedFiles(unhandledErrors, files).map(error => unhandledEntry(error, config.root)),
    ]
    const avoidStdout = config.reporters.some(reporter => MACHINE_READABLE.test(nameOf(reporter)))
    const problem = this.#publisher.finish(entries, {
      outcomes: files.flatMap(outcomeOf),
      obstacles: [...new Set(files.flatMap(file => statusOf(file)?.obstacle ?? []))],
      isInterrupted: reason === 'interrupted',
      stream: avoidStdout ? 'stderr' : 'stdout',
      colour: wantsColour(avoidStdout ? logger.errorStream : logger.outputStream),
      print: summary =>
        this.#unprinted.push(() => (avoidStdout ? logger.error(summary) : logger.log(summary))),
    })
    if (problem !== undefined) {
      this.#unprinted.push(() => logger.error(problem))
      process.exitCode = 1
    }
    // Vitest 3's own reporters print the failures later, in onFinished.
    return this.#vitest.version?.startsWith('3.') ? undefined : this.onFinished()
  }

  async onFinished(): Promise<void> {
    // Reporters are called side by side. A turn later, the others have had their say.
    await setImmediate()
    for (const print of this.#unprinted.splice(0)) print()
  }
}

import { writeSync } from 'node:fs'
import type { ReporterOptions } from '../../report/options'
import { Publisher } from '../../report/publish'
import { wantsColour } from '../../report/summary'
import { EntryCollector } from './entries'
import { listenForOutcomes, readOutcomes } from './outcomes'
import type { FileResult, RunningFile, RunResult, TestResult } from './results'

/**
 * Gives every test a kind (pass, fail, error or skip) in a summary, JUnit XML and JSON.
 *
 * @example
 * reporters: ['default', ['expect-no-throw/jest/reporter', { junit: 'reports/junit.xml' }]]
 */
export default class KindsReporter {
  readonly #root: string
  readonly #options: ReporterOptions
  readonly #publisher: Publisher
  #collector = new EntryCollector()
  #problem: string | undefined
  #unprinted = ''
  // Jest keeps stdout for --json; its own reporters write to stderr too.
  readonly #printOnExit = (): void => void writeSync(process.stderr.fd, this.#unprinted)

  constructor(
    globalConfig: { rootDir: string; watch?: boolean; watchAll?: boolean },
    options: ReporterOptions = {},
  ) {
    this.#root = globalConfig.rootDir
    this.#options = options
    const watches = Boolean(globalConfig.watch || globalConfig.watchAll)
    this.#publisher = new Publisher(options, { runner: 'jest', root: this.#root, watches })
  }

  onRunStart(): void {
    this.#publisher.begin()
    listenForOutcomes()
  }

  onTestStart({ path }: RunningFile): void {
    this.#publisher.runningFiles.add(path)
  }

  onTestCaseResult(file: RunningFile, result: TestResult): void {
    this.#collector.addAttempt(file, result)
  }

  onTestResult(_file: unknown, result: FileResult): void {
    this.#publisher.runningFiles.delete(result.testFilePath)
    if (this.#options?.includeConsoleOutput) this.#collector.addFile(result)
  }

  onRunComplete(_contexts: unknown, result: RunResult): void {
    const print = (text: string): void => void (this.#unprinted += `${text}\n`)
    const ending = {
      outcomes: readOutcomes(),
      isInterrupted: result.wasInterrupted === true,
      stream: 'stderr' as const,
      colour: wantsColour(process.stderr),
      print,
      isRed: () => result.success === false,
    }
    this.#unprinted = ''
    this.#problem = this.#publisher.finish(this.#collector.entries(result, this.#root), ending)
    this.#collector = new EntryCollector()
    if (this.#problem) print(this.#problem)
    // With `bail`, Jest exits without asking for the last error.
    process.off('exit', this.#printOnExit).once('exit', this.#printOnExit)
  }

  /**
   * Jest fails the run if this returns an error. It asks once every reporter is done, also its own
   * that repeats all failures, so this is the moment at which the summary comes last.
   */
  getLastError(): Error | undefined {
    process.off('exit', this.#printOnExit)
    process.stderr.write(this.#unprinted)
    this.#unprinted = ''
    return this.#problem ? new Error(this.#problem) : undefined
  }
}

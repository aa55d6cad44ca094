import { OUTSIDE_ANY_TEST } from '../../baseline/entry'
import { relativePath } from '../../core/base/paths'
import { type ConsoleLog, type Entry, type EntryError, kindOfFailure } from '../../report/entry'
import { Attempts } from './attempts'
import { toEntryError } from './entry-error'
import type { ExecError, FileResult, RunningFile, RunResult, TestResult } from './results'

type Place = Pick<Entry, 'file' | 'project' | 'fileStartedAt' | 'fileOutput'>

const WRITES_TO_STDERR = ['error', 'warn', 'assert']

const nameOf = (test: TestResult): string => [...test.ancestorTitles, test.title].join(' > ')

const errorsOf = (test: TestResult): EntryError[] =>
  test.failureMessages.map((text, index) => toEntryError(text, test.failureDetails?.[index]))

const keyOf = (path: string, project: string | undefined, test: TestResult): string =>
  JSON.stringify([path, project, nameOf(test)])

function outsideTestEntry(place: Place, { message = '', stack }: ExecError): Entry {
  const text = stack?.includes(message) ? stack : [message, stack].filter(Boolean).join('\n')
  return { ...place, name: OUTSIDE_ANY_TEST, kind: 'error', durationMs: 0, errors: [toEntryError(text)] }
}

/** Makes the entries of one run. Jest's final results hold neither console output nor earlier attempts. */
export class EntryCollector {
  readonly #outputs = new WeakMap<FileResult, ConsoleLog[]>()
  readonly #attempts = new Map<string, Attempts>()

  addAttempt({ path, context }: RunningFile, test: TestResult): void {
    const key = keyOf(path, context.config.displayName?.name, test)
    if (test.status === 'failed' && !this.#attempts.has(key)) this.#attempts.set(key, new Attempts())
    this.#attempts.get(key)?.add(test)
  }

  addFile(result: FileResult): void {
    const logs = (result.console ?? []).map(({ type, message }): ConsoleLog => ({
      type: WRITES_TO_STDERR.includes(type) ? 'stderr' : 'stdout',
      content: `${message}\n`,
    }))
    this.#outputs.set(result, logs)
  }

  entries({ testResults, runExecError }: RunResult, root: string): Entry[] {
    const entries = testResults.flatMap(result => {
      const place = {
        file: relativePath(root, result.testFilePath),
        project: result.displayName?.name,
        fileStartedAt: result.perfStats?.start,
        fileOutput: this.#outputs.get(result),
      }
      const tests = result.testResults.map(test => this.#testEntry(place, result.testFilePath, test))
      return result.testExecError ? [...tests, outsideTestEntry(place, result.testExecError)] : tests
    })
    return runExecError ? [...entries, outsideTestEntry({ file: '' }, runExecError)] : entries
  }

  #testEntry(place: Place, path: string, test: TestResult): Entry {
    const errors = test.status === 'failed' ? errorsOf(test) : []
    const retries = Math.max(0, (test.invocations ?? 1) - 1)
    const attempts =
      retries > 0 && test.status === 'passed'
        ? this.#attempts.get(keyOf(path, place.project, test))
        : undefined
    return {
      file: place.file,
      project: place.project,
      fileStartedAt: place.fileStartedAt,
      fileOutput: place.fileOutput,
      name: nameOf(test),
      kind: test.status === 'passed' ? 'pass' : test.status === 'failed' ? kindOfFailure(errors) : 'skip',
      durationMs: test.duration ?? 0,
      errors,
      retries,
      earlierErrors: attempts?.takeEarlier(test).flatMap(errorsOf),
      skip: test.status === 'todo' ? { type: 'todo' } : undefined,
    }
  }
}

import type { RunnerTestCase, RunnerTestFile, RunnerTestSuite } from 'vitest'
import { OUTSIDE_ANY_TEST } from '../../baseline/entry'
import { relativePath } from '../../core/base/paths'
import { type Entry, isFlaky, kindOfFailure } from '../../report/entry'
import { testsIn } from '../tests-in'
import { fileOfTypeError, toEntryError } from './entry-error'
import { errorsOfLastAttempt } from './last-attempt'

/** The tests that were written as skipped. Once a beforeAll has broken, all its tests look like that. */
export type SkippedOnPurpose = Map<string, 'skip' | 'todo'>

/** Set by `context.skip()`, and when a run is cut short. */
const skipOf = ({ result }: RunnerTestCase): { pending?: boolean; note?: string } => ({
  ...(result as object),
})

const logsOutsideTests = (suite: RunnerTestSuite): NonNullable<RunnerTestSuite['logs']> => [
  ...(suite.logs ?? []),
  ...suite.tasks.flatMap(task => (task.type === 'test' ? [] : logsOutsideTests(task))),
]

export function fileEntries(file: RunnerTestFile, root: string, skipped: SkippedOnPurpose): Entry[] {
  const path = relativePath(root, file.filepath)
  const fileOutput = logsOutsideTests(file).sort((a, b) => a.time - b.time)
  const entry = (titles: string[], kind: Entry['kind'], errors: Entry['errors'], durationMs = 0): Entry => ({
    file: path,
    project: file.projectName,
    name: titles.join(' > '),
    kind,
    durationMs,
    errors,
    isTypecheck: (file.meta as { typecheck?: boolean } | undefined)?.typecheck,
    fileOutput,
    fileStartedAt: file.result?.startTime,
  })

  const wasBlocked = (test: RunnerTestCase): boolean =>
    test.result?.state === 'skip' && !skipOf(test).pending && !skipOf(test).note && !skipped.has(test.id)

  function outcomeOf(test: RunnerTestCase, titles: string[], blockedBy: Entry['errors']): Entry {
    const { result } = test
    if (result?.state === 'pass') return entry(titles, 'pass', [], result.duration)
    if (result?.state === 'fail') {
      const errors = errorsOfLastAttempt(result).map(toEntryError)
      return entry(titles, kindOfFailure(errors), errors, result.duration)
    }
    if (blockedBy.length > 0 && wasBlocked(test)) return entry(titles, kindOfFailure(blockedBy), blockedBy)
    const type = skipped.get(test.id) ?? (test.mode === 'todo' ? 'todo' : 'skip')
    return { ...entry(titles, 'skip', [], result?.duration), skip: { type, note: skipOf(test).note } }
  }

  function testEntry(test: RunnerTestCase, titles: string[], blockedBy: Entry['errors']): Entry {
    const outcome = outcomeOf(test, titles, blockedBy)
    outcome.output = test.logs
    // Vitest retries an expected failure too, which says nothing about the test.
    outcome.retries = test.fails ? 0 : test.result?.retryCount
    if (isFlaky(outcome)) outcome.earlierErrors = test.result?.errors?.map(toEntryError)
    return outcome
  }

  function suiteEntries(suite: RunnerTestSuite, titles: string[], blockedBy: Entry['errors']): Entry[] {
    const errors = (suite.result?.errors ?? []).map(toEntryError)
    // As in Jest, a broken beforeAll is the error of each test that it kept from running.
    const tests = errors.length > 0 ? testsIn(suite) : []
    const blocks = tests.some(wasBlocked) && !tests.some(test => test.result?.startTime)
    const inherited = blocks ? errors : blockedBy
    const children = suite.tasks.flatMap(task =>
      task.type === 'test'
        ? [testEntry(task, [...titles, task.name], inherited)]
        : suiteEntries(task, [...titles, task.name], inherited),
    )
    return blocks || errors.length === 0
      ? children
      : [...children, entry([...titles, OUTSIDE_ANY_TEST], 'error', errors)]
  }

  return suiteEntries(file, [], [])
}

export function unhandledEntry(error: unknown, root: string): Entry {
  const { VITEST_TEST_PATH: path = fileOfTypeError(error) } = Object(error) as { VITEST_TEST_PATH?: string }
  const file = path ? relativePath(root, path) : ''
  return { file, name: OUTSIDE_ANY_TEST, kind: 'error', durationMs: 0, errors: [toEntryError(error)] }
}

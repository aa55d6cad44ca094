import { type Entry, type EntryError, kindOfFailure, OUTSIDE_ANY_TEST } from '../../report/entry'
import { isJestAssertionText, plain, readJestRewrite, splitStack } from '../../report/message-text'
import { relativePath } from '../../report/paths'

// The parts of Jest's results that are read. Spelled out, so that the types need no Jest package.

interface ExecError {
  message?: string | undefined
  stack?: string | null | undefined
}

interface TestResult {
  ancestorTitles: string[]
  title: string
  status: string
  duration?: number | null | undefined
  failureMessages: string[]
  failureDetails?: unknown[] | undefined
}

interface FileResult {
  testFilePath: string
  displayName?: { name: string } | undefined
  testExecError?: ExecError | undefined
  testResults: TestResult[]
}

export interface RunResult {
  testResults: FileResult[]
  runExecError?: ExecError | undefined
}

/** From a worker, only an error's own enumerable fields arrive, beside its stack as text. */
function toError(text: string, details: unknown): EntryError {
  const stack = plain(text)
  const fields = Object(details) as { name?: unknown; matcherResult?: unknown }
  const rewrite = Object.keys(fields).join() === 'message' ? readJestRewrite(stack) : undefined
  if (rewrite)
    return { name: 'AssertionError', message: rewrite.message, stack, isAssertion: !rewrite.isContract }

  const { name, message } = splitStack(stack, Object.hasOwn(fields, 'name') ? String(fields.name) : undefined)
  const isAssertion =
    name === 'NoThrowAssertionError' || fields.matcherResult !== undefined || isJestAssertionText(message)
  return { name, message, stack, isAssertion }
}

function strayEntry(place: Pick<Entry, 'file' | 'project'>, { message = '', stack }: ExecError): Entry {
  const text = stack?.includes(message) ? stack : [message, stack].filter(Boolean).join('\n')
  return {
    ...place,
    name: OUTSIDE_ANY_TEST,
    kind: 'error',
    durationMs: 0,
    errors: [toError(text, undefined)],
  }
}

function testEntry(place: Pick<Entry, 'file' | 'project'>, test: TestResult): Entry {
  const errors =
    test.status === 'failed'
      ? test.failureMessages.map((text, index) => toError(text, test.failureDetails?.[index]))
      : []
  return {
    file: place.file,
    project: place.project,
    name: [...test.ancestorTitles, test.title].join(' > '),
    kind: test.status === 'passed' ? 'pass' : test.status === 'failed' ? kindOfFailure(errors) : 'skip',
    durationMs: test.duration ?? 0,
    errors,
    skip: test.status === 'todo' ? { type: 'todo' } : undefined,
  }
}

export function entriesOf({ testResults, runExecError }: RunResult, root: string): Entry[] {
  const entries = testResults.flatMap(result => {
    const place = { file: relativePath(root, result.testFilePath), project: result.displayName?.name }
    const tests = result.testResults.map(test => testEntry(place, test))
    return result.testExecError ? [...tests, strayEntry(place, result.testExecError)] : tests
  })
  return runExecError ? [...entries, strayEntry({ file: '' }, runExecError)] : entries
}

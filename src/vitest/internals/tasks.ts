// The private fields of tests and their results.
import type * as Vitest from 'vitest'
import { isVerdict } from '../../core/base/errors'
import { Object } from '../../core/base/intrinsics'
import { read } from '../../core/base/values'
import { QUIET_FIELD } from './quiet-field'
import { unsupported } from './unsupported'

/** The test that Vitest has noted on an assertion. */
export const TEST_FLAG = 'vitest-test'

/** Whether the test took `expect` from its context. That one knows its test; the global one guesses. */
export const usesContextExpect = (test: Vitest.RunnerTestCase): boolean =>
  (test.context as { _local?: boolean })._local === true

/** Whether the test has called `skip`, even if a hook has failed since. Vitest then drops its errors. */
export const hasSkippedItself = ({ result }: Vitest.RunnerTestCase): boolean =>
  result?.state === 'skip' || (result as { pending?: boolean } | undefined)?.pending === true

/** The raw results of a file. The public wrapper tells neither a test's attempts nor why it was skipped. */
export const taskOf = (testModule: object): Vitest.RunnerTestFile =>
  (testModule as { task?: Vitest.RunnerTestFile }).task ?? unsupported('the task of a test module')

/** A result has to leave the worker, so its errors are plain objects. */
function serialized(error: unknown): Vitest.TestError {
  const fields = Object(error) as Error & { toJSON?: () => object }
  const { toJSON, name = 'Error', message = String(error), stack } = fields
  return {
    ...toJSON?.call(error),
    [QUIET_FIELD]: read(error, 'thrownSummary'),
    cause: undefined,
    name,
    message,
    stack,
  }
}

/** Vitest's own serializer also makes the diff of a failed assertion. It is loaded only for one. */
export async function toTestErrors(
  errors: unknown[],
  entry = 'vitest/internal/browser',
): Promise<Vitest.TestError[]> {
  if (errors.every(isVerdict)) return errors.map(serialized)
  const { processError = serialized } = (await import(/* @vite-ignore */ entry).catch(() => ({}))) as {
    processError?: typeof serialized
  }
  return errors.map(error => (isVerdict(error) ? serialized(error) : processError(error)))
}

/** Fails the suites around a test that has ended, and its last attempt. Returns all the tasks that have changed. */
export function failAfterwards(
  test: Vitest.RunnerTestCase,
  isOfLastAttempt: (error: object) => boolean,
): Vitest.RunnerTask[] {
  const { attempts, errors } = test.result as { attempts?: object[]; errors: object[] }
  Object.assign(attempts?.at(-1) ?? {}, { state: 'fail', errors: errors.filter(isOfLastAttempt) })
  const tasks: Vitest.RunnerTask[] = [test, test.file]
  for (let { suite } = test; suite; { suite } = suite) tasks.push(suite)
  for (const { result } of tasks) if (result) result.state = 'fail'
  return tasks
}

// Every private API of Vitest that the adapter and its reporter use.
import type * as Vitest from 'vitest'
import { NoThrowUsageError } from '../matchers/base/errors'

export type Api = Pick<typeof Vitest, 'beforeAll' | 'chai' | 'expect'>

interface WorkerState {
  current?: Vitest.RunnerTask
  config: { testTimeout: number; runner?: string }
}

interface Runner {
  onAfterRunSuite?: (this: Runner, suite: Vitest.RunnerTestSuite) => unknown
  onTaskUpdate?(packs: Vitest.RunnerTaskResultPack[], events: never[]): unknown
}

export interface RunnerClass {
  prototype: Runner
}

const globals = globalThis as { __vitest_worker__?: WorkerState; __vitest_index__?: Api }

function unsupported(what: string): never {
  throw new NoThrowUsageError(
    `expect-no-throw/vitest cannot find ${what}, so results would be lost. It supports test runs of Vitest 3, 4 and 5. Elsewhere, use expect-no-throw/matchers.`,
  )
}

/** The API that Vitest keeps for `import.meta.vitest`. An import would cost each test file a trip to the main process. */
export const loadedVitest = (): Api | undefined => globals.__vitest_index__

/** Vitest's record of what this worker is running. It has no public API that Vitest 3 to 5 share. */
export function workerState(): WorkerState {
  const state = globals.__vitest_worker__
  return state?.config ? state : unsupported('the state of the worker, __vitest_worker__')
}

/** Whether the test took `expect` from its context. That one knows its test; the global one guesses. */
export const hasOwnExpect = (test: Vitest.RunnerTestCase): boolean =>
  (test.context as { _local?: boolean })._local === true

/** The raw results of a file. The public wrapper tells neither a test's tries nor why it was skipped. */
export const taskOf = (testModule: object): Vitest.RunnerTestFile =>
  (testModule as { task?: Vitest.RunnerTestFile }).task ?? unsupported('the task of a test module')

/** The test that Vitest has noted on an assertion. */
export const TEST_FLAG = 'vitest-test'

/** Vitest 4.1 and later export the class of their runner. */
export const exportedRunner = (api: Api): RunnerClass | undefined =>
  (api as { TestRunner?: RunnerClass }).TestRunner

/** Earlier releases have it in an entry of its own, named in a variable so that Vite does not look for it in later ones. */
export async function importRunner(entry = 'vitest/runners'): Promise<RunnerClass | undefined> {
  const module = (await import(/* @vite-ignore */ entry).catch(() => ({}))) as {
    VitestTestRunner?: RunnerClass
  }
  return module.VitestTestRunner
}

// As Vitest's own serializer does, since a result must be fit to leave the worker.
function serialized(error: unknown): Vitest.TestError {
  const {
    toJSON,
    name = 'Error',
    message = String(error),
    stack,
  } = Object(error) as Error & { toJSON?: () => object }
  return { ...toJSON?.call(error), name, message, stack }
}

/**
 * Fails each file of this worker with the errors that `collect` finds once all of its hooks and
 * cleanups have run. No hook is certain to come last, and none is added anew without isolation.
 */
export function afterEveryFile({ prototype }: RunnerClass, collect: () => Promise<unknown[]>): void {
  const afterSuite = prototype.onAfterRunSuite ?? unsupported('the method onAfterRunSuite of its runner')
  prototype.onAfterRunSuite = async function (suite) {
    const errors = suite === suite.file ? await collect() : []
    if (errors.length > 0) {
      const result = (suite.result ??= { state: 'fail' })
      result.state = 'fail'
      result.errors = [...(result.errors ?? []), ...errors.map(serialized)]
      // Vitest 3 has sent the result already.
      await this.onTaskUpdate?.([[suite.id, result, suite.meta]], [])
    }
    return afterSuite.call(this, suite)
  }
}

// Every private API of Vitest that the adapter and its reporter use.
import type * as Vitest from 'vitest'
import { isVerdict, NoThrowUsageError } from '../core/base/errors'
import { type CallSite, framesOf, locationOf } from '../core/base/frames'

export type Api = Pick<typeof Vitest, 'beforeAll' | 'chai' | 'expect'>

interface WorkerState {
  current?: Vitest.RunnerTask
  config: { testTimeout: number; runner?: string }
  /** The loaded modules, in Vitest 3 and in later releases. */
  moduleCache?: Map<string, LoadedModule>
  evaluatedModules?: { idToModuleMap: Map<string, LoadedModule> }
}

interface LoadedModule {
  imports?: Set<string>
}

interface Runner {
  onBeforeRunSuite?: (this: Runner, suite: Vitest.RunnerTestSuite) => unknown
  onBeforeTryTask?: (this: Runner, test: Vitest.RunnerTestCase, ...rest: unknown[]) => unknown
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

/** Vitest cannot be required, so there is nothing to fall back on. */
export function requiredVitest(): Api {
  const vitest = loadedVitest()
  if (!vitest)
    throw new NoThrowUsageError('expect-no-throw/vitest can be required only inside a Vitest test run.')
  return vitest
}

/** Vitest's record of what this worker is running. It has no public API that Vitest 3 to 5 share. */
export function workerState(): WorkerState {
  const state = globals.__vitest_worker__
  return state?.config ? state : unsupported('the state of the worker, __vitest_worker__')
}

/** Whether the test took `expect` from its context. That one knows its test; the global one guesses. */
export const hasOwnExpect = (test: Vitest.RunnerTestCase): boolean =>
  (test.context as { _local?: boolean })._local === true

/** Whether the test has called `skip`, even if a hook has failed since. Vitest then drops its errors. */
export const hasSkippedItself = ({ result }: Vitest.RunnerTestCase): boolean =>
  result?.state === 'skip' || (result as { pending?: boolean } | undefined)?.pending === true

/** The raw results of a file. The public wrapper tells neither a test's attempts nor why it was skipped. */
export const taskOf = (testModule: object): Vitest.RunnerTestFile =>
  (testModule as { task?: Vitest.RunnerTestFile }).task ?? unsupported('the task of a test module')

/**
 * Whether Vitest has called, or is awaiting, the code at `site`. The stack of a dropped callback ends
 * before it gets there, and such a callback may be an earlier test's.
 */
export function isAwaitedByRunner(site: CallSite): boolean {
  const outermost = framesOf(site).findLast(frame => !locationOf(frame).startsWith('node:'))
  return /[\\/](?:node_modules[\\/](?:@?vitest|\.vite|tinypool|vite-node)|__vitest_browser__)[\\/]/.test(
    outermost ?? '',
  )
}

/** Vitest notes how long the setup files of a file took before it loads the file itself. */
export const isLoadingSetupFiles = (): boolean => workerState().current?.file.setupDuration === undefined

/** Whether `file` imports a module, directly or not. One that a worker has loaded before does not run again. */
export function hasImported(file: Vitest.RunnerTestFile, id: RegExp): boolean {
  const { evaluatedModules, moduleCache } = workerState()
  const modules = evaluatedModules?.idToModuleMap ?? moduleCache ?? unsupported('the modules of the worker')
  const ids = new Set([file.filepath])
  for (const importer of ids) for (const imported of modules.get(importer)?.imports ?? []) ids.add(imported)
  return [...ids].some(imported => id.test(imported))
}

/** How Vitest treats stray exceptions. It sends its results from a timer, which it may set while a test runs. */
export const VITEST = {
  hasSandboxes: false,
  listener: /^(?:uncaughtException|unhandledRejection)$/,
  yieldsToListeners: true,
  files: /[\\/]node_modules[\\/]@?vitest[\\/](?!spy)/,
}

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
  const fields = Object(error) as Error & { toJSON?: () => object }
  const { toJSON, name = 'Error', message = String(error), stack } = fields
  return { ...toJSON?.call(error), name, message, stack }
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
  return errors.map(error => processError(error))
}

/** Fails the suites around a test that has ended, and its last try. Returns all the tasks that have changed. */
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

/** Calls the listeners before a file runs, and synchronously in the flow that goes on to run a try of a test. */
export function beforeEveryTask(
  { prototype }: RunnerClass,
  listeners: { file(file: Vitest.RunnerTestFile): void; attempt(test: Vitest.RunnerTestCase): void },
): void {
  const beforeSuite = prototype.onBeforeRunSuite ?? unsupported('the method onBeforeRunSuite of its runner')
  const beforeTry = prototype.onBeforeTryTask ?? unsupported('the method onBeforeTryTask of its runner')
  prototype.onBeforeRunSuite = async function (suite) {
    await beforeSuite.call(this, suite)
    if (suite === suite.file) listeners.file(suite.file)
  }
  prototype.onBeforeTryTask = function (test, ...rest) {
    listeners.attempt(test)
    return beforeTry.call(this, test, ...rest)
  }
}

/**
 * Fails each file of this worker with the errors that `collect` finds once all of its hooks and
 * cleanups have run, and sends the results that it has amended. No hook is certain to come last, and
 * none is added anew without isolation.
 */
export function afterEveryFile(
  { prototype }: RunnerClass,
  collect: () => Promise<{ errors: unknown[]; amended: Vitest.RunnerTask[] }>,
): void {
  const afterSuite = prototype.onAfterRunSuite ?? unsupported('the method onAfterRunSuite of its runner')
  prototype.onAfterRunSuite = async function (suite) {
    if (suite !== suite.file) return afterSuite.call(this, suite)
    const { errors, amended } = await collect()
    const changed = new Set(amended)
    if (errors.length > 0) {
      const result = (suite.result ??= { state: 'fail' })
      result.state = 'fail'
      result.errors = [...(result.errors ?? []), ...(await toTestErrors(errors))]
      changed.add(suite)
    }
    const packs = [...changed].map(({ id, result, meta }): Vitest.RunnerTaskResultPack => [id, result, meta])
    if (packs.length > 0) await this.onTaskUpdate?.(packs, [])
    return afterSuite.call(this, suite)
  }
}

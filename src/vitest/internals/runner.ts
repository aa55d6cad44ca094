// The class of Vitest's runner, whose methods mark moments for which there is no hook.
import type * as Vitest from 'vitest'
import { Reflect } from '../../core/base/intrinsics'
import { wrapCalls } from '../../core/base/patch'
import { dateNow, now } from '../../core/base/real-timers'
import { toTestErrors } from './tasks'
import { unsupported } from './unsupported'
import type { Api } from './worker'

interface Runner {
  /** Vitest 5 notes here when the test or hook that has begun last times out, and earlier releases in the two below. */
  _deadline?: { remaining(): number }
  _currentTaskStartTime?: number
  _currentTaskTimeout?: number
  onTaskUpdate?(packs: Vitest.RunnerTaskResultPack[], events: never[]): unknown
}

export interface RunnerClass {
  prototype: Runner
}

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

function wrapMethod<Task>(
  { prototype }: RunnerClass,
  name: string,
  around: (call: () => unknown, task: Task, runner: Runner) => unknown,
): void {
  if (typeof Reflect.get(prototype, name) !== 'function') unsupported(`the method ${name} of its runner`)
  wrapCalls("Vitest: its runner's methods", prototype, name, (call, args, runner) =>
    around(() => call(...args), args[0] as Task, runner as Runner),
  )
}

/** Calls `listener` before the first hook of each file. */
export function beforeEveryFile(
  runnerClass: RunnerClass,
  listener: (file: Vitest.RunnerTestFile) => void,
): void {
  wrapMethod<Vitest.RunnerTestSuite>(runnerClass, 'onBeforeRunSuite', async (call, suite) => {
    await call()
    if (suite === suite.file) listener(suite.file)
  })
}

/** Calls `listener` synchronously, in the flow of code that goes on to run an attempt of a test. */
export function beforeEveryAttempt(
  runnerClass: RunnerClass,
  listener: (test: Vitest.RunnerTestCase) => void,
): void {
  wrapMethod<Vitest.RunnerTestCase>(runnerClass, 'onBeforeTryTask', (call, test) => {
    listener(test)
    return call()
  })
}

/**
 * Fails each file of this worker with the errors that `collect` finds once all of its hooks and
 * cleanups have run, and sends the results that it has amended. No hook is certain to come last, and
 * none is added anew without isolation.
 */
export function afterEveryFile(
  runnerClass: RunnerClass,
  collect: () => Promise<{ errors: unknown[]; amended: Vitest.RunnerTask[] }>,
): void {
  wrapMethod<Vitest.RunnerTestSuite>(runnerClass, 'onAfterRunSuite', async (call, suite, runner) => {
    if (suite !== suite.file) return call()
    const { errors, amended } = await collect()
    const changed = new Set(amended)
    if (errors.length > 0) {
      const result = (suite.result ??= { state: 'fail' })
      result.state = 'fail'
      result.errors = [...(result.errors ?? []), ...(await toTestErrors(errors))]
      changed.add(suite)
    }
    const packs = [...changed].map(({ id, result, meta }): Vitest.RunnerTaskResultPack => [id, result, meta])
    if (packs.length > 0) await runner.onTaskUpdate?.(packs, [])
    return call()
  })
}

/** Returns a reader of the milliseconds that the test or hook which has begun last has left, if it has a timeout. */
export function watchTimeouts(runnerClass: RunnerClass): () => number | undefined {
  let current: Runner | undefined
  wrapMethod(runnerClass, 'onBeforeRunSuite', (call, _, runner) => {
    current = runner
    return call()
  })
  return () => {
    const { _deadline, _currentTaskStartTime: start, _currentTaskTimeout: timeout } = current ?? {}
    if (start === undefined || timeout === undefined) return _deadline?.remaining()
    // Vitest 3 goes by the date.
    return start + timeout - (start > now() ? dateNow() : now())
  }
}

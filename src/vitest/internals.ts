import type { RunnerTask, RunnerTestCase } from 'vitest'
import { testsIn } from './tests-in'

export interface WorkerState {
  current?: RunnerTask
  config: { testTimeout: number }
}

/** Vitest's record of what this worker is running. It has no public API that Vitest 3 to 5 share. */
export const workerState = (): WorkerState | undefined =>
  (globalThis as { __vitest_worker__?: WorkerState }).__vitest_worker__

/** Whether the test took `expect` from its context. That one knows its test; the global one guesses. */
export const hasOwnExpect = (test: RunnerTestCase): boolean =>
  (test.context as { _local?: boolean })._local === true

export const runsAlone = (task: RunnerTask | undefined): boolean =>
  !task || (!task.concurrent && runsAlone(task.suite))

const runningBelow = (task: RunnerTask): RunnerTestCase[] =>
  testsIn(task).filter(({ result }) => result?.startTime !== undefined && result.duration === undefined)

/** The tests that may have asked for a check: one where Vitest can tell, none outside any test. */
export function askingTests(testOfExpect: RunnerTestCase | undefined): RunnerTestCase[] {
  if (testOfExpect?.type === 'test' && hasOwnExpect(testOfExpect)) return runningBelow(testOfExpect)
  const current = workerState()?.current
  if (!current) return []
  return runningBelow(current.type === 'test' && runsAlone(current) ? current : current.file)
}

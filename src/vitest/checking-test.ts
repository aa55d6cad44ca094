import type { RunnerTask, RunnerTestCase } from 'vitest'
import { usesContextExpect } from './internals/tasks'
import { type Api, workerState } from './internals/worker'

const runsAlone = (task: RunnerTask | undefined): boolean =>
  !task || (!task.concurrent && runsAlone(task.suite))

/** The running test, unless others may be running beside it. */
export function soleTest(): RunnerTestCase | undefined {
  const { current } = workerState()
  return current?.type === 'test' && runsAlone(current) ? current : undefined
}

/** The test that is making a check, if that is certain. `testOfAssertion` is what Vitest takes it to be. */
export function checkingTest(
  testOfAssertion: RunnerTestCase | undefined,
  globalExpect: Api['expect'],
): RunnerTestCase | undefined {
  const sole = soleTest()
  if (sole || testOfAssertion?.type !== 'test') return sole
  // The global expect only guesses. It counts its calls, so with none it cannot have made this one.
  const isCertain = usesContextExpect(testOfAssertion) && globalExpect.getState().assertionCalls === 0
  return isCertain ? testOfAssertion : undefined
}

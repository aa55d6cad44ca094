import type { RunnerTask, RunnerTestCase } from 'vitest'
import { Math } from '../core/base/intrinsics'
import type { RunningTest } from '../matchers/unawaited/runner-adapter'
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

const testsIn = (task: RunnerTask): RunnerTestCase[] =>
  task.type === 'suite' ? task.tasks.flatMap(testsIn) : [task]

/** `test` is the checking test, if that is certain. `timeLeftOfLast` is that of whatever has begun last. */
export function runningTest(
  test: RunnerTestCase | undefined,
  timeLeftOfLast: number | undefined,
): RunningTest {
  const { current } = workerState()
  const known = { test, title: test?.name }
  if (current && runsAlone(current) && timeLeftOfLast !== undefined)
    return { ...known, timeLeft: timeLeftOfLast }
  const running = test
    ? [test]
    : current
      ? testsIn(current.file).filter(({ result }) => result?.state === 'run')
      : []
  // A timeout of 0 means that there is none.
  const timeouts = running.map(({ timeout }) => timeout || Infinity)
  return { ...known, timeLeft: timeouts.length > 0 ? Math.max(...timeouts) : undefined }
}

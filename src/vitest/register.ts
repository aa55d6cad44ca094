import type { RunnerTestCase } from 'vitest'
import * as matchers from '../matchers'
import { shared } from '../core/base/shared'
import type { Named, Options, Subject } from '../core/base/types'
import { expectNoThrow } from '../matchers/functions'
import { runner } from '../matchers/unawaited/runner-adapter'
import { NO_HOOK_TIMEOUT } from '../matchers/unawaited/unawaited-checks'
import { watchExit } from '../watch/exit'
import { wrapAssertionMethods } from './assertion-methods'
import { checkingTest, runningTest, soleTest } from './checking-test'
import type { GuardedFile } from './guard/results'
import { afterEveryFile, type RunnerClass, watchTimeouts } from './internals/runner'
import { TEST_FLAG, usesContextExpect } from './internals/tasks'
import { type Api, watchImports, workerState } from './internals/worker'
import { prepareForPrinting } from './printing'
import { ChecksOfFile, throwAll } from './unawaited'

// Without isolation, one worker runs the setup line for several files.
export const worker = shared('vitest', () => ({
  checks: new ChecksOfFile(),
  reportsFiles: false,
  timeLeft: (): number | undefined => undefined,
  guarded: undefined as GuardedFile | undefined,
}))

async function endFile(): ReturnType<GuardedFile['afterFile']> {
  const { checks, guarded } = worker
  const lost = await checks.close()
  if (!guarded) return { errors: lost, amended: [] }
  worker.guarded = undefined
  await guarded.settle()
  // The work that the guard has waited for may have begun a check.
  lost.push(...(await checks.close()))
  const { errors, amended } = await guarded.afterFile()
  return { errors: [...lost, ...errors], amended }
}

/** Has the file report what no test did. Returns false if it is too late for that. */
function reportAtEndOfFile({ beforeAll }: Api, runnerClass: RunnerClass | undefined): boolean {
  const { config, current } = workerState()
  if (worker.reportsFiles) return true
  if (runnerClass && !config.runner) {
    afterEveryFile(runnerClass, endFile)
    worker.timeLeft = watchTimeouts(runnerClass)
    return (worker.reportsFiles = true)
  }
  // With a custom runner, the first hook's cleanup is the latest moment that there is.
  if (!current || current.result?.startTime) return false
  beforeAll(() => async () => throwAll(await worker.checks.close()), NO_HOOK_TIMEOUT)
  return true
}

/** Adds the matchers to Vitest, and returns an `expectNoThrow` that `expect.assertions` counts. */
export function register(api: Api, runnerClass: RunnerClass | undefined): typeof expectNoThrow {
  const { chai, expect } = api
  const fileReports = reportAtEndOfFile(api, runnerClass)
  const knowsRunningFile = workerState().current !== undefined
  expect.extend({ ...matchers })
  // `process.exit` is replaced for the whole file, since code under test may take `exit` from `process` as it loads.
  watchExit()
  const assertionFlag = wrapAssertionMethods(chai)

  const currentTest = (): RunnerTestCase | undefined =>
    checkingTest(assertionFlag(TEST_FLAG) as RunnerTestCase | undefined, expect)

  runner.adapter = {
    runningTest: () => runningTest(currentTest(), worker.timeLeft()),
    watchImports,
    prepareForPrinting,
    expectMessage: () => assertionFlag('message') as string | undefined,
    unawaitedChecks() {
      const test = currentTest()
      const fileHasEnded = knowsRunningFile && !workerState().current
      // Where no report could be made, a verdict must stay an unhandled rejection.
      return test || (fileReports && !fileHasEnded) ? worker.checks.of(test) : undefined
    },
  }

  return (subject: Subject, named?: Named, options?: Options) => {
    const test = soleTest()
    const counter = test && usesContextExpect(test) ? test.context.expect : expect
    counter.getState().assertionCalls++
    return expectNoThrow(subject, named, options) as never
  }
}

import type * as Vitest from 'vitest'
import * as matchers from '../matchers'
import { expectNoThrow } from '../matchers/functions'
import { installHost } from '../matchers/unawaited/runner-adapter'
import { takeOverMethods } from './assertion-methods'
import { Ledgers } from './unawaited'
import { askingTests, hasOwnExpect, runsAlone, workerState } from './internals'

type Api = Pick<typeof Vitest, 'afterAll' | 'chai' | 'expect'>

/** The API that Vitest keeps for `import.meta.vitest`. An import would cost each test file a trip to the main process. */
export const loadedVitest = (): Api | undefined => (globalThis as { __vitest_index__?: Api }).__vitest_index__

/** Adds the matchers to Vitest, and returns an `expectNoThrow` that `expect.assertions` counts. */
export function register({ afterAll, chai, expect }: Api): typeof expectNoThrow {
  expect.extend({ ...matchers })
  const assertionFlag = takeOverMethods(chai)

  const ledgers = new Ledgers()
  // Hooks can be added only while a file is being collected.
  const current = workerState()?.current
  if (current && !current.result?.startTime) ledgers.endWithFile(afterAll)
  installHost({
    expectMessage: () => assertionFlag('message') as string | undefined,
    currentLedger(create) {
      const tests = askingTests(assertionFlag('vitest-test') as Vitest.RunnerTestCase | undefined)
      return ledgers.for(tests, create)
    },
  })

  return (subject, named, options) => {
    const test = workerState()?.current
    const counter =
      test?.type === 'test' && hasOwnExpect(test) && runsAlone(test) ? test.context.expect : expect
    counter.getState().assertionCalls++
    return expectNoThrow(subject, named, options)
  }
}

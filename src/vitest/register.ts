import type * as Vitest from 'vitest'
import * as matchers from '../matchers'
import { expectNoThrow } from '../matchers/functions'
import { installHost } from '../matchers/host'
import { Ledgers } from './ledgers'
import { askingTests, hasOwnExpect, runsAlone, workerState } from './running-tests'

type Api = Pick<typeof Vitest, 'afterAll' | 'chai' | 'expect'>
type Method = (this: object, ...args: unknown[]) => unknown

/** Vitest 3 tells a matcher neither its test nor the message of `expect(subject, message)`. The assertion has both. */
function watchAssertions(chai: Api['chai']): (flag: string) => unknown {
  const methods = chai.Assertion.prototype as unknown as Record<string, Method>
  let running: object | undefined
  for (const name of Object.keys(matchers)) {
    const method = methods[name] as Method
    methods[name] = function (named, options) {
      const outer = running
      running = this
      try {
        return method.call(this, named, options)
      } finally {
        running = outer
      }
    }
  }
  return (flag): unknown => running && chai.util.flag(running, flag)
}

/** Adds the matchers to Vitest, and returns an `expectNoThrow` that `expect.assertions` counts. */
export function register({ afterAll, chai, expect }: Api): typeof expectNoThrow {
  expect.extend({ ...matchers })
  const assertionFlag = watchAssertions(chai)

  const ledgers = new Ledgers()
  // Hooks can be added only while a file is being collected.
  const current = workerState()?.current
  if (current && !current.result?.startTime) ledgers.endWithFile(afterAll)
  installHost({
    expectMessage: () => assertionFlag('message') as string | undefined,
    follow(verdict, check) {
      const tests = askingTests(assertionFlag('vitest-test') as Vitest.RunnerTestCase | undefined)
      return ledgers.for(tests)?.follow(verdict, check) ?? verdict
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

import { expect } from '@jest/globals'
import { dropPackageFrames } from '../../core/base/frames'
import { shortPath } from '../../core/base/node'
import { attempt, isThenable, read } from '../../core/base/values'
import { isDebuggerOn } from '../../core/observe/throws/session'
import type { Tracker } from '../../core/observe/work/tracker'
import { Guard } from '../../guard/policy/guard'
import type { TestRecord } from '../../guard/policy/test-record'
import { nodeSources } from '../../guard/sources/node'
import { unwrapNodeAssert } from '../../guard/sources/node-assert'
import type { Runner } from '../../guard/sources/runner'
import {
  type ChaiAssertion,
  EXPECT_PATCH,
  wrapAssertionFunctions,
  wrapChaiAssertions,
} from '../../guard/sources/throw-assertions'
import { currentFile } from '../../guard/state'
import type { Circus, CircusTest } from '../internals/circus'
import { errorOf, isUnexpectedPass } from '../internals/errors'
import { matcherTable } from '../internals/expect'
import { JEST, watchLateHandlers } from '../internals/unhandled'
import { printableCopy } from '../printing'
import { collectSandboxes } from './collect-sandboxes'
import { importLine } from './import-line'

const { testPath = '' } = expect.getState()

function wrapThrowAssertions(): void {
  wrapAssertionFunctions(EXPECT_PATCH, matcherTable())
  // Some suites make chai's `expect` the global one.
  const other = read(globalThis, 'expect') as ((value: unknown) => object) | undefined
  const Assertion = other !== expect && attempt(() => other?.(0).constructor as object)
  if (read(Assertion, 'overwriteMethod')) wrapChaiAssertions(Assertion as ChaiAssertion)
}

/** Reports to the guard when the tests of a file begin and end, and amends their results. */
export class GuardedFile {
  readonly #circus: Circus
  readonly #runner: Runner<CircusTest> = { ...JEST, watchRejection: watchLateHandlers() }
  readonly #guard: Guard<CircusTest>

  constructor(circus: Circus, tracker: Tracker) {
    const { settings } = currentFile
    const file = {
      path: shortPath(testPath),
      settings,
      importOf: (name: string) => importLine(testPath, name),
    }
    this.#circus = circus
    this.#guard = new Guard(file, nodeSources(tracker, this.#runner, settings))
    circus.aroundCodeOfTests((test, run) => {
      const record = this.#guard.beginAttempt(test, test.name)
      wrapThrowAssertions()
      const runAsTest = (): unknown => this.#guard.work.runAs({ test: record }, run)
      return test.concurrent ? this.#runConcurrent(record, runAsTest) : runAsTest()
    })
  }

  /** Jest runs no afterEach for a concurrent test, so its attempt ends with its function. */
  #runConcurrent(record: TestRecord<CircusTest>, run: () => unknown): unknown {
    const returned = (value: unknown): unknown => {
      this.#guard.endAttempt(record, [])
      return value
    }
    const threw = (error: unknown): never => {
      this.#guard.endAttempt(record, [error])
      throw error
    }
    try {
      // A result that is no promise stays as it is, because Jest looks for a generator, or for nothing beside `done`.
      const result = run()
      return isThenable(result) ? result.then(returned, threw) : returned(result)
    } catch (error) {
      return threw(error)
    }
  }

  /** The errors that a test, or the file, has without the guard. */
  #testErrorsOf(record: TestRecord<CircusTest>): unknown[] {
    // The error of a beforeAll stands with the tests that it kept from running.
    const tests = record.test ? [record.test] : [undefined, ...this.#circus.allTests()]
    return tests
      .flatMap(test =>
        this.#circus.errorsOf(test).slice(test === record.test ? record.guardErrors.length : 0),
      )
      .map(errorOf)
  }

  /** Puts `errors` in the place of the guard's earlier ones. Those are found by position, since Jest may rewrite them. */
  #amend(record: TestRecord<CircusTest>, errors: unknown[]): void {
    if (errors.length === 0) return
    const list = this.#circus.errorsOf(record.test)
    const isExpected = record.test?.failing === true
    const kept = list
      .slice(record.guardErrors.length)
      .filter(entry => !(isExpected && isUnexpectedPass(entry)))
    record.guardErrors = isExpected ? [] : errors.map(printableCopy)
    list.splice(0, Infinity, ...record.guardErrors, ...kept)
  }

  /** The guard runs each test, so its frames would end the stack of every ordinary failure. */
  #tidyStacks(test: CircusTest): void {
    for (const entry of this.#circus.errorsOf(test)) dropPackageFrames(errorOf(entry))
  }

  afterTest(test: CircusTest): void {
    const record = this.#guard.recordOf(test)
    if (record) this.#amend(record, this.#guard.endAttempt(record, this.#testErrorsOf(record)))
    this.#tidyStacks(test)
  }

  settle(): Promise<void> {
    // A handler that comes during this wait is too late, because without the guard Jest would be gone by then.
    delete this.#runner.watchRejection
    return this.#guard.work.settle()
  }

  afterFile(): void {
    const results = this.#guard.endFile(record => this.#testErrorsOf(record))
    for (const [record, errors] of results) this.#amend(record, errors)
    for (const test of this.#circus.allTests()) this.#tidyStacks(test)
    unwrapNodeAssert()
    if (isDebuggerOn()) collectSandboxes()
  }
}

import { expect } from '@jest/globals'
import { dropPackageFrames } from '../../core/base/frames'
import { builtin } from '../../core/base/node'
import { attempt, isThenable, read } from '../../core/base/values'
import { isDebuggerOn } from '../../core/observe/throws/session'
import { theTracker } from '../../core/observe/work/tracker'
import type { Account } from '../../guard/account'
import { Guard } from '../../guard/guard'
import type { Runner } from '../../guard/runner'
import type { ChaiAssertion } from '../../guard/throw-assertions'
import { followChai, followFunctions, stopFollowingNodeAssert } from '../../guard/throw-assertions'
import type { Circus, CircusTest } from '../internals'
import { errorOf, followLateHandlers, isUnexpectedPass, JEST, matcherTable } from '../internals'
import { printableCopy } from '../printing'
import { collectSandboxes } from './collect-sandboxes'

const fs = builtin('fs', 'readFileSync')
const runsModules = builtin('vm', 'SourceTextModule')?.SourceTextModule !== undefined
const { testPath = '' } = expect.getState()

/** Without a transform, `import` is a syntax error in Jest. So the line is written as the file is. */
function importOf(name: string): string {
  const source = attempt(() => fs?.readFileSync(testPath, 'utf8')) ?? ''
  const mayImport = (runsModules || /\.tsx?$/.test(testPath)) && !source.includes('require(')
  return mayImport || /^import\b/m.test(source)
    ? `import { ${name} } from 'expect-no-throw/jest/guard'`
    : `const { ${name} } = require('expect-no-throw/jest/guard')`
}

function followThrowAssertions(): void {
  followFunctions(matcherTable())
  // Some suites make chai's `expect` the global one.
  const other = read(globalThis, 'expect') as ((value: unknown) => object) | undefined
  const Assertion = other !== expect && attempt(() => other?.(0).constructor as object)
  if (read(Assertion, 'overwriteMethod')) followChai(Assertion as ChaiAssertion)
}

/** Tells the guard when the tests of a file begin and end, and amends their results. */
export class GuardedFile {
  readonly #circus: Circus
  readonly #runner: Runner<CircusTest> = { ...JEST, importOf, followRejection: followLateHandlers() }
  readonly #guard = new Guard(testPath, this.#runner)

  constructor(circus: Circus) {
    this.#circus = circus
    circus.aroundCodeOfTests((test, run) => {
      const account = this.#guard.begin(test, test.name)
      followThrowAssertions()
      const runOwned = (): unknown => theTracker().runAs({ test: account }, run)
      return test.concurrent ? this.#runConcurrent(account, runOwned) : runOwned()
    })
  }

  /** Jest runs no afterEach for a concurrent test. */
  #runConcurrent(account: Account<CircusTest>, run: () => unknown): unknown {
    const returned = (value: unknown): unknown => (this.#guard.end(account, []), value)
    const threw = (error: unknown): never => {
      this.#guard.end(account, [error])
      throw error
    }
    try {
      // Jest looks at what a test returns: a generator, or nothing beside `done`.
      const result = run()
      return isThenable(result) ? result.then(returned, threw) : returned(result)
    } catch (error) {
      return threw(error)
    }
  }

  #ownErrorsOf(account: Account<CircusTest>): unknown[] {
    // The error of a beforeAll stands with the tests that it kept from running.
    const tests = account.test ? [account.test] : [undefined, ...this.#circus.allTests()]
    return tests
      .flatMap(test => this.#circus.errorsOf(test).slice(test === account.test ? account.given.length : 0))
      .map(errorOf)
  }

  /** Puts `errors` in the place of those that the guard has given so far. They lead the list, where Jest may have rewritten them. */
  #amend(account: Account<CircusTest>, errors: unknown[]): void {
    if (errors.length === 0) return
    const list = this.#circus.errorsOf(account.test)
    const isExpected = account.test?.failing === true
    const kept = list.slice(account.given.length).filter(entry => !(isExpected && isUnexpectedPass(entry)))
    account.given = isExpected ? [] : errors.map(printableCopy)
    list.splice(0, Infinity, ...account.given, ...kept)
  }

  /** The guard runs each test, so its frames would end the stack of every ordinary failure. */
  #tidyStacks(test: CircusTest): void {
    for (const entry of this.#circus.errorsOf(test)) dropPackageFrames(errorOf(entry))
  }

  afterTest(test: CircusTest): void {
    const account = this.#guard.accountOf(test)
    if (account) this.#amend(account, this.#guard.end(account, this.#ownErrorsOf(account)))
    this.#tidyStacks(test)
  }

  settle(): Promise<void> {
    // Without this wait, Jest would be gone before a late handler came.
    delete this.#runner.followRejection
    return this.#guard.settle()
  }

  afterFile(): void {
    this.#guard.stop()
    stopFollowingNodeAssert()
    if (isDebuggerOn()) collectSandboxes()
    const { ledger } = this.#guard
    for (const account of ledger.troubled)
      this.#amend(account, ledger.errorsOf(account, this.#ownErrorsOf(account)))
    for (const test of this.#circus.allTests()) this.#tidyStacks(test)
  }
}

import { expect } from '@jest/globals'
import { loadBaselineIndex } from '../../baseline/files'
import { commandRun } from '../../command/channel'
import { dropPackageFrames } from '../../core/base/drop-frames'
import { isVerdict } from '../../core/base/errors'
import { shortPath } from '../../core/base/node'
import { isThenable } from '../../core/base/values'
import { withNote } from '../../core/verdict/with-note'
import { ActiveGuard } from '../../guard/active-guard'
import { baselineOf } from '../../guard/file-baseline'
import { nodeEnvironment } from '../../guard/node'
import { unwrapNodeModules } from '../../guard/node-modules'
import type { TestRecord } from '../../guard/policy/test-record'
import type { Runner } from '../../guard/runner'
import { loadingFile } from '../../guard/state'
import { isDebuggerOn } from '../../watch/inspector/session'
import type { NodeTracker } from '../../watch/work/node/tracker'
import { watchImports } from '../imports'
import type { Circus, CircusTest } from '../internals/circus'
import { entryWithNote, errorOf, isUnexpectedPass } from '../internals/errors'
import { rootFolder } from '../internals/expect'
import { JEST, watchLateHandlers } from '../internals/unhandled'
import { printableCopy } from '../printing'
import { wrapMatchers } from './assertions'
import { collectSandboxes } from './collect-sandboxes'
import { importLine } from './import-line'
import { sendOutcome } from './send-outcome'
import { noteSeenAssertion } from './unseen-assertions'

const { testPath = '' } = expect.getState()
const holdsAll = commandRun()?.baseline === 'update'

/** Reports to the guard when the tests of a file begin and end, and amends their results. */
export class GuardedFile {
  readonly #circus: Circus
  readonly #runner: Runner = { ...JEST, watchRejection: watchLateHandlers() }
  readonly #guard: ActiveGuard<CircusTest>
  readonly #baselineError: Error | undefined
  readonly #imports: ReturnType<typeof watchImports>
  /** The concurrent expected failures whose function has returned, until they have got their verdict or none. */
  readonly #expectedFailures = new Map<CircusTest, Promise<unknown[]>>()

  constructor(circus: Circus, tracker: NodeTracker) {
    const { settings } = loadingFile
    const place = { filePath: testPath, root: rootFolder() }
    const fullNames = circus.fullNames()
    const tests = [...fullNames.values()]
    const { baseline, error } = baselineOf(loadBaselineIndex(place.root), { ...place, tests }, holdsAll)
    const importOf = (name: string): string => importLine(testPath, name)
    const file = { ...place, path: shortPath(testPath), settings, baseline, importOf }
    this.#baselineError = error
    this.#circus = circus
    this.#guard = new ActiveGuard(file, nodeEnvironment(tracker, this.#runner))
    this.#imports = watchImports()
    circus.aroundCodeOfTests((test, run) => {
      const record = this.#guard.beginAttempt(test, {
        title: test.name,
        fullName: fullNames.get(test) ?? test.name,
        expectsFailure: test.failing,
      })
      wrapMatchers()
      const runAsTest = (): unknown => this.#guard.tracker.runAs({ test: record }, run)
      return test.concurrent ? this.#runConcurrent(test, record, runAsTest) : runAsTest()
    })
  }

  /** Jest runs no afterEach for a concurrent test, so its attempt ends with its function. */
  #runConcurrent(test: CircusTest, record: TestRecord<CircusTest>, run: () => unknown): unknown {
    const returned = (value: unknown): unknown => {
      const end = (): unknown[] => this.#guard.endAttempt(record, [])
      if (test.failing) this.#expectedFailures.set(test, this.#guard.settle().then(end))
      else end()
      return value
    }
    const threw = (error: unknown): never => {
      this.#guard.endAttempt(record, [error])
      throw record.noteOnCaught && !isVerdict(error) ? withNote(error, record.noteOnCaught) : error
    }
    try {
      // A result that is no promise stays as it is, because Jest looks for a generator, or for nothing beside `done`.
      const result = run()
      return isThenable(result) ? result.then(returned, threw) : returned(result)
    } catch (error) {
      return threw(error)
    }
  }

  /** Jest's list without the guard's errors. Those are found by position, since Jest may rewrite them. */
  #ownEntriesOf({ test, guardErrors, errorsBeforeVerdicts }: TestRecord<CircusTest>): unknown[] {
    const entries = [...this.#circus.errorsOf(test)]
    entries.splice(errorsBeforeVerdicts, guardErrors.length)
    return entries
  }

  /** The errors that a test, or the file, has without the guard. */
  #testErrorsOf(record: TestRecord<CircusTest>): unknown[] {
    // The error of a beforeAll stands with the tests that it kept from running.
    const ofTests = record.test ? [] : this.#circus.allTests().flatMap(test => this.#circus.errorsOf(test))
    return [...this.#ownEntriesOf(record), ...ofTests].map(errorOf)
  }

  /** Puts `errors` in the place of the guard's earlier ones. */
  #amend(record: TestRecord<CircusTest>, errors: unknown[]): void {
    if (errors.length === 0) return
    const entries = this.#ownEntriesOf(record)
    record.guardErrors = errors.map(printableCopy)
    entries.splice(record.errorsBeforeVerdicts, 0, ...record.guardErrors)
    this.#circus.errorsOf(record.test).splice(0, Infinity, ...entries)
  }

  /** The guard's verdict is the failure that a `test.failing` expects, so Jest's error about a pass is taken back. */
  #acceptAsFailure(test: CircusTest): void {
    const list = this.#circus.errorsOf(test)
    list.splice(0, Infinity, ...list.filter(entry => !isUnexpectedPass(entry)))
  }

  /** The guard runs each test, so its frames would end the stack of every ordinary failure. */
  #tidyStacks(test: CircusTest): void {
    for (const entry of this.#circus.errorsOf(test)) dropPackageFrames(errorOf(entry))
  }

  /** A pause can break a sound test. But an expected failure that has not failed is red unless its work throws. */
  #needsWaitAfter(test: CircusTest): boolean {
    return test.failing && this.#circus.errorsOf(test).some(isUnexpectedPass)
  }

  /** `expectNoThrow` is about to raise Jest's count of assertions, with no matcher behind that. */
  noteOwnAssertion(): void {
    noteSeenAssertion()
  }

  async afterTest(test: CircusTest): Promise<void> {
    const record = this.#guard.recordOf(test)
    if (record) {
      if (this.#needsWaitAfter(test)) await this.#guard.settle()
      const errors = this.#guard.endAttempt(record, this.#testErrorsOf(record))
      const entries = this.#circus.errorsOf(test)
      if (record.noteOnCaught) entries[0] = entryWithNote(entries[0], record.noteOnCaught)
      if (!test.failing) this.#amend(record, errors)
      else if (errors.length > 0) this.#acceptAsFailure(test)
    }
    this.#tidyStacks(test)
  }

  async settle(): Promise<void> {
    // A handler that comes during this wait is too late, because without the guard Jest would be gone by then.
    delete this.#runner.watchRejection
    for (const [test, errors] of this.#expectedFailures)
      if ((await errors).length > 0) this.#acceptAsFailure(test)
    await this.#guard.settleWithImports(this.#imports.isImporting, this.#circus.timeoutOf(undefined))
  }

  afterFile(): void {
    const results = this.#guard.endFile(record => this.#testErrorsOf(record))
    for (const [record, errors] of results) this.#amend(record, errors)
    for (const test of this.#circus.allTests()) this.#tidyStacks(test)
    if (this.#baselineError) this.#circus.errorsOf(undefined).push(this.#baselineError)
    sendOutcome(testPath, this.#guard.outcome)
    this.#imports.undo()
    unwrapNodeModules()
    if (isDebuggerOn()) collectSandboxes()
  }
}

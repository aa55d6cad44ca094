import type { RunnerTask, RunnerTestCase, RunnerTestFile, TestError } from 'vitest'
import { loadBaselineIndex } from '../../baseline/files'
import { isBrowser, shortPath } from '../../core/base/node'
import { isVerdictName } from '../../core/base/verdict-name'
import { textsWithNote } from '../../core/verdict/with-note'
import { ActiveGuard } from '../../guard/active-guard'
import type { Environment } from '../../guard/environment'
import { baselineOf } from '../../guard/file-baseline'
import type { TestRecord } from '../../guard/policy/test-record'
import { loadingFile } from '../../guard/state'
import { NO_HOOK_TIMEOUT } from '../../matchers/unawaited/unawaited-checks'
import { failAfterwards, hasSkippedItself, toTestErrors } from '../internals/tasks'
import { watchImports, workerState } from '../internals/worker'
import { type Provided, setStatus } from '../provided'
import { testsIn } from '../tests-in'
import { applyStory, lateStoryError, storyOf } from './stories'

const DEFAULT_HOOK_TIMEOUT = 10_000

const importOf = (name: string): string => `import { ${name} } from 'expect-no-throw/vitest/guard'`

const fullNameOf = ({ suite, name }: RunnerTask): string => (suite ? `${fullNameOf(suite)} > ${name}` : name)

const errorsIn = (task: RunnerTask): object[] => [
  ...(task.result?.errors ?? []),
  ...(task.type === 'suite' ? task.tasks.flatMap(errorsIn) : []),
]

/** Reports to the guard when the tests of a file begin and end, and amends their results. */
export class GuardedFile {
  readonly #file: RunnerTestFile
  readonly #guard: ActiveGuard<RunnerTestCase>
  /** Vitest piles up the errors of all attempts. These are from before the latest. */
  readonly #ofEarlierAttempts = new WeakSet<object>()
  readonly #imports = watchImports()
  readonly #ofGuard = new WeakSet<object>()

  readonly #baselineError: Error | undefined

  constructor(file: RunnerTestFile, environment: Environment, provided: Provided | undefined) {
    const { root } = workerState().config
    const place = { filePath: file.filepath, root }
    const tests = testsIn(file).map(fullNameOf)
    const index = provided ? provided.baseline : loadBaselineIndex(root)
    const { baseline, error } = baselineOf(index, { ...place, tests }, provided?.holdsAll === true)
    const path = shortPath(file.filepath, isBrowser ? root : undefined)
    this.#file = file
    this.#baselineError = error
    this.#guard = new ActiveGuard(
      { ...place, path, settings: loadingFile.settings, baseline, importOf },
      environment,
    )
  }

  /** Call it in the flow of code that goes on to run the test's hooks, fixtures and body. */
  beginAttempt(test: RunnerTestCase): void {
    for (const error of test.result?.errors ?? []) this.#ofEarlierAttempts.add(error)
    const record = this.#guard.beginAttempt(test, {
      title: test.name,
      fullName: fullNameOf(test),
      expectsFailure: test.fails,
    })
    this.#guard.tracker.enter({ test: record })
    // Vitest runs these hooks from last to first, so this one comes after all of the test's.
    test.context.onTestFinished(() => this.#endAttempt(test, record), NO_HOOK_TIMEOUT)
  }

  async #endAttempt(test: RunnerTestCase, record: TestRecord<RunnerTestCase>): Promise<void> {
    const story = storyOf(test)
    const misuse = story ? applyStory(story, record) : undefined
    this.#guard.file.isStory ||= record.isStory
    // A pause can break a sound test. But an expected failure that has not failed is red unless its work throws.
    if (test.fails && test.result?.state !== 'fail') await this.#guard.settle()
    await this.#guard.settleTest(record)
    const isSkipped = hasSkippedItself(test)
    const errors = this.#guard.endAttempt(record, isSkipped ? [] : this.#testErrorsOf(test))
    if (record.noteOnCaught) this.#addNote(test, record.noteOnCaught)
    if (errors.length > 0 && !isSkipped) await this.#amend(test, record, errors)
    if (misuse) throw misuse
  }

  /** The errors that the latest attempt has without the guard. */
  #testErrorsOf(task: RunnerTask): unknown[] {
    return errorsIn(task).filter(error => !this.#ofGuard.has(error) && !this.#ofEarlierAttempts.has(error))
  }

  /** The error is replaced by a copy, since the guard knows the original by its stack. */
  #addNote(test: RunnerTestCase, note: string): void {
    const errors = test.result?.errors ?? []
    const error = this.#testErrorsOf(test)[0] as TestError | undefined
    if (error && !isVerdictName(error.name ?? ''))
      errors[errors.indexOf(error)] = { ...error, ...textsWithNote(error, note) }
  }

  /** Puts `errors` in the place of those that the guard has added to this attempt so far. */
  async #amend(
    { result }: RunnerTestCase,
    record: TestRecord<RunnerTestCase>,
    errors: unknown[],
  ): Promise<void> {
    if (!result) return
    const others = (result.errors ?? []).filter(error => !record.guardErrors.includes(error))
    const added = await toTestErrors(errors)
    for (const error of added) this.#ofGuard.add(error)
    record.guardErrors = added
    // If only the guard has failed the test in attempt after attempt, the errors of the latest are enough.
    const kept = others.every(error => this.#ofGuard.has(error)) ? [] : others
    const isEarlier = (error: object): boolean => this.#ofEarlierAttempts.has(error)
    const ofAttempt = kept.filter(error => !isEarlier(error))
    ofAttempt.splice(record.errorsBeforeVerdicts, 0, ...added)
    result.errors = [...kept.filter(isEarlier), ...ofAttempt]
    result.state = 'fail'
  }

  settle(): Promise<void> {
    const { hookTimeout } = workerState().config
    // A timeout of 0 or Infinity means that hooks have none, but this wait needs one.
    const limit = hookTimeout > 0 && hookTimeout < NO_HOOK_TIMEOUT ? hookTimeout : DEFAULT_HOOK_TIMEOUT
    return this.#guard.settleWithImports(this.#imports.isImporting, limit)
  }

  /** Answers with the file's errors, and the tasks that it has changed. */
  async afterFile(): Promise<{ errors: unknown[]; amended: RunnerTask[] }> {
    const results = this.#guard.endFile(({ test }) => this.#testErrorsOf(test ?? this.#file))
    const ofFile: unknown[] = this.#baselineError ? [this.#baselineError] : []
    const amended: RunnerTask[] = [this.#file]
    setStatus(this.#file, { isGuarded: true, outcome: this.#guard.outcome })
    for (const [record, errors] of results) {
      const { test } = record
      // Vitest drops the errors of a test that has skipped itself.
      if (!test || test.result?.state === 'skip') ofFile.push(...errors)
      else if (errors.length > 0) {
        const hadPassed = test.result?.state === 'pass'
        await this.#amend(test, record, errors)
        if (record.isStory && hadPassed) ofFile.push(lateStoryError(test, record.guardErrors[0] as TestError))
        amended.push(...failAfterwards(test, error => !this.#ofEarlierAttempts.has(error)))
      }
    }
    return { errors: ofFile, amended }
  }
}

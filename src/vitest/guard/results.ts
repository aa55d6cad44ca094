import type { RunnerTask, RunnerTestCase, RunnerTestFile } from 'vitest'
import type { Account } from '../../guard/account'
import { Guard, guarding } from '../../guard/guard'
import { defaultSettings } from '../../guard/settings'
import { theTracker } from '../../core/observe/work/tracker'
import { NO_HOOK_TIMEOUT } from '../../matchers/unawaited/unawaited-checks'
import { failAfterwards, hasSkippedItself, toTestErrors, VITEST } from '../internals'

const importOf = (name: string): string => `import { ${name} } from 'expect-no-throw/vitest/guard'`

const errorsIn = (task: RunnerTask): unknown[] => [
  ...(task.result?.errors ?? []),
  ...(task.type === 'suite' ? task.tasks.flatMap(errorsIn) : []),
]

/** Tells the guard when the tests of a file begin and end, and amends their results. */
export class GuardedFile {
  readonly #file: RunnerTestFile
  readonly #guard: Guard<RunnerTestCase>
  /** Vitest piles up the errors of all tries. These are from before the latest. */
  readonly #ofEarlierAttempts = new WeakSet<object>()
  readonly #ofGuard = new WeakSet<object>()

  constructor(file: RunnerTestFile) {
    this.#file = file
    this.#guard = new Guard(file.filepath, { ...VITEST, importOf })
  }

  /** Call it in the flow of code that goes on to run the test's hooks, fixtures and body. */
  beginAttempt(test: RunnerTestCase): void {
    for (const error of test.result?.errors ?? []) this.#ofEarlierAttempts.add(error)
    const account = this.#guard.begin(test, test.name)
    theTracker().enter({ test: account })
    // The first of these hooks runs last.
    test.context.onTestFinished(() => this.#endAttempt(test, account), NO_HOOK_TIMEOUT)
  }

  async #endAttempt(test: RunnerTestCase, account: Account<RunnerTestCase>): Promise<void> {
    // A pause can break a sound test, but this one is red unless something strays.
    if (test.fails && test.result?.state !== 'fail') await this.#guard.settle()
    const isSkipped = hasSkippedItself(test)
    const errors = this.#guard.end(account, isSkipped ? [] : this.#ownErrorsOf(test))
    if (errors.length > 0 && !isSkipped) await this.#amend(test, account, errors)
  }

  #ownErrorsOf(task: RunnerTask): unknown[] {
    return errorsIn(task).filter(
      error => !this.#ofGuard.has(error as object) && !this.#ofEarlierAttempts.has(error as object),
    )
  }

  /** Puts `errors` in the place of those that the guard has given so far. */
  async #amend(
    { result }: RunnerTestCase,
    account: Account<RunnerTestCase>,
    errors: unknown[],
  ): Promise<void> {
    if (!result) return
    const others = (result.errors ?? []).filter(error => !account.given.includes(error))
    const given = await toTestErrors(errors)
    for (const error of given) this.#ofGuard.add(error)
    account.given = given
    // A test that only the guard has failed, try after try, is told so once.
    const kept = others.every(error => this.#ofGuard.has(error)) ? [] : others
    const isEarlier = (error: object): boolean => this.#ofEarlierAttempts.has(error)
    result.errors = [...kept.filter(isEarlier), ...given, ...kept.filter(error => !isEarlier(error))]
    result.state = 'fail'
  }

  settle(): Promise<void> {
    return this.#guard.settle()
  }

  /** Answers with the file's errors, and the tasks that it has failed. */
  async afterFile(): Promise<{ errors: unknown[]; amended: RunnerTask[] }> {
    this.#guard.stop()
    guarding.settings = defaultSettings()
    const ofFile: unknown[] = []
    const amended: RunnerTask[] = []
    for (const account of this.#guard.ledger.troubled) {
      const { test } = account
      const errors = this.#guard.ledger.errorsOf(account, this.#ownErrorsOf(test ?? this.#file))
      // Vitest drops the errors of a test that has skipped itself.
      if (!test || test.result?.state === 'skip') ofFile.push(...errors)
      else if (errors.length > 0 && !test.fails) {
        await this.#amend(test, account, errors)
        amended.push(...failAfterwards(test, error => !this.#ofEarlierAttempts.has(error)))
      }
    }
    return { errors: ofFile, amended }
  }
}

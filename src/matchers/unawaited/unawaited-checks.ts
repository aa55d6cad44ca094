import type { CallSite } from '../../core/base/call-site'
import { isVerdict } from '../../core/base/errors'
import { NativePromise } from '../../core/base/intrinsics'
import { waitWhile } from '../../core/base/real-timers'
import { usageError } from '../../core/verdict/usage-error'
import { withNote } from '../../core/verdict/with-note'
import { dispatch } from '../../watch/dispatch'
import { AsyncCheck, type CheckDetails } from './async-check'
import type { CheckPromise } from './check-promise'

/** The longest timeout that a hook can have. `close` keeps its own, shorter one. */
export const NO_HOOK_TIMEOUT = 2 ** 31 - 1

const ROUNDS = 20
const DEFAULT_LIMIT = 5000
const IF_LAZY =
  'If the function only builds a lazy value, such as a query, do not return that: () => { build() }'
const NOT_AWAITED = `Nobody awaited this check, so it is reported after the fact. Put await before it.\n${IF_LAZY}`

function errorsOf(check: AsyncCheck, limit: number): unknown[] {
  const lost = check.lostErrors.map(error => (isVerdict(error) ? withNote(error, NOT_AWAITED) : error))
  if (!check.isPending) return lost
  const { name, site, abandon } = check.details
  const verdictSoFar = abandon()
  if (verdictSoFar) return [...lost, verdictSoFar]
  if (check.isAwaited) return lost
  const problem = `nobody awaited this check, and it had not settled ${limit} ms after the test ended. Put await before it, and see that the promise settles. ${IF_LAZY}`
  return [...lost, usageError(`${name}: ${problem}`, site)]
}

/** An error that reached nobody, and where its check was made. */
export interface LostError {
  error: unknown
  site: CallSite
}

/** Keeps the async checks of one test or file, so that those nobody awaited can fail it when it ends. */
export class UnawaitedChecks {
  readonly #checks = new Set<AsyncCheck>()
  readonly #forget = (check: AsyncCheck): void => void this.#checks.delete(check)

  add(promise: CheckPromise<unknown>, details: CheckDetails): AsyncCheck {
    const check = new AsyncCheck(promise, details, this.#forget)
    this.#checks.add(check)
    return check
  }

  /** Waits up to `timeout` ms for the checks still running, and returns the errors that reached nobody. */
  async close(timeout = DEFAULT_LIMIT, testFailed = false): Promise<LostError[]> {
    if (this.#checks.size === 0) return []
    const limit = timeout > 0 && timeout < NO_HOOK_TIMEOUT / 2 ? timeout : DEFAULT_LIMIT
    // An awaited check can be running too. In a dropped async callback, the wait lets the runner
    // see its rejection. In a test that has failed, it is most likely what the test timed out on.
    const isBusy = (): boolean =>
      [...this.#checks].some(check => check.isPending && !(testFailed && check.isAwaited))
    if (isBusy()) await waitWhile(isBusy, limit)

    const lost = new Map<unknown, LostError>()
    for (const check of [...this.#checks]) {
      const { site, test } = check.details
      for (const error of errorsOf(check, limit)) {
        // The guard knows for certain whose check it was.
        const receiver =
          test &&
          dispatch({ exception: error, route: 'unhandledRejection', source: 'check', origin: { test } })
        if (receiver !== 'guard') lost.set(error, { error, site })
      }
      check.close()
    }
    this.#checks.clear()
    return [...lost.values()]
  }
}

/** Calls `close` for each test on the list, and again for those that come onto it meanwhile. `close` takes a test off. */
export async function closeAll<Test>(
  checksByTest: Map<Test, UnawaitedChecks>,
  timeout: number,
  close: (test: Test, timeout: number) => Promise<void>,
): Promise<void> {
  // A check that is waited for may begin another, and an interval may do so without end. So the last round does not wait.
  for (let round = 1; round <= ROUNDS && checksByTest.size > 0; round++)
    await NativePromise.all([...checksByTest.keys()].map(test => close(test, round === ROUNDS ? 1 : timeout)))
}

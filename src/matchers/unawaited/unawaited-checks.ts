import { isVerdict } from '../base/errors'
import { Followed } from './check-promise'
import type { CallSite } from '../base/frames'
import { NO_HOOK_TIMEOUT } from './runner-adapter'
import { clearRealTimeout, nextTurn, setRealTimeout } from '../base/real-timers'
import { usageError } from '../verdict/verdict'

const DEFAULT_LIMIT = 5000
const NOT_AWAITED = '\nNobody awaited this check, so it is reported after the fact. Put await before it.\n'

/** An async check that has begun. */
interface OpenCheck {
  name: string
  site: CallSite
  /** `expect.soft` handles the promise itself, which is no sign that the test awaits it. */
  soft: boolean
}

interface Chain extends OpenCheck {
  /** How often both outcomes were asked for at once, as `await` does and the runners' own `then` does not. */
  takers: number
}

/** The last promise of a chain so far: what it rejects with reaches nobody. */
interface LooseEnd {
  chain: Chain
  settled: Promise<void>
  rejection?: { error: unknown }
}

const isAwaited = ({ chain }: LooseEnd): boolean => chain.takers > (chain.soft ? 1 : 0)

function noteNotAwaited(error: unknown): unknown {
  if (!isVerdict(error) || error.message.endsWith(NOT_AWAITED)) return error
  const { message } = error
  error.stack = error.stack?.replace(message, () => message + NOT_AWAITED) ?? ''
  error.message += NOT_AWAITED
  return error
}

/** Keeps the async checks of one test, so that those nobody awaited can fail it when it ends. */
export class Ledger {
  readonly #ends = new Set<LooseEnd>()
  #closed = false

  /** Returns a promise like `verdict` that fails the test even if nobody awaits it. */
  follow<T>(verdict: Promise<T>, check: OpenCheck): Promise<T> {
    return this.#follow(verdict, { ...check, takers: 0 })
  }

  #follow<T>(promise: Promise<T>, chain: Chain): Promise<T> {
    // With nobody left to report it, a rejection must stay an unhandled one.
    if (this.#closed) return promise
    const settled = promise.then(
      () => void this.#ends.delete(end),
      (error: unknown) => void (end.rejection = { error }),
    )
    const end: LooseEnd = { chain, settled }
    this.#ends.add(end)
    return new Followed(promise, (next, takesBoth) => {
      this.#ends.delete(end)
      if (takesBoth) chain.takers++
      return this.#follow(next, chain)
    })
  }

  #pending(): LooseEnd[] {
    return [...this.#ends].filter(end => !end.rejection)
  }

  async #waitFor(wanted: (end: LooseEnd) => boolean, limit: number): Promise<void> {
    let late = false
    let timer: ReturnType<typeof setTimeout> | undefined
    const deadline = new Promise(resolve => (timer = setRealTimeout(() => resolve((late = true)), limit)))
    for (let ends; !late && (ends = this.#pending().filter(wanted)).length > 0;) {
      await Promise.race([Promise.all(ends.map(end => end.settled)), deadline])
      await nextTurn()
    }
    clearRealTimeout(timer)
  }

  /** Waits up to `timeout` ms for the checks still running, and returns the errors that reached nobody. */
  async close(timeout = DEFAULT_LIMIT, testFailed = false): Promise<unknown[]> {
    const limit = timeout > 0 && timeout < NO_HOOK_TIMEOUT / 2 ? timeout : DEFAULT_LIMIT
    // An awaited check can be running too. In a dropped async callback, the wait lets the runner
    // see its rejection. In a test that has failed, it is most likely what the test timed out on.
    if (this.#ends.size > 0) await this.#waitFor(end => !testFailed || !isAwaited(end), limit)
    this.#closed = true

    const lost = [...this.#ends].flatMap(({ rejection }) =>
      rejection ? [noteNotAwaited(rejection.error)] : [],
    )
    const hanging = new Set(this.#pending().flatMap(end => (isAwaited(end) ? [] : [end.chain])))
    const problem = `nobody awaited this check, and it had not settled ${limit} ms after the test ended. Put await before it, and see that the promise settles.`
    return [
      ...new Set(lost),
      ...[...hanging].map(({ name, site }) => usageError(`${name}: ${problem}`, site)),
    ]
  }
}

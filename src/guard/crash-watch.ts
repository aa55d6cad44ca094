import { isVerdict } from '../core/base/errors'
import { isInDependency, userFrames } from '../core/base/frames'
import { nodeProcess } from '../core/base/node'
import { isBrokenAssertion, isFailedExpect } from '../core/judge/special-exceptions'
import { traceAwaits } from '../core/observe/throws/session'
import { throwsObstacle, type ThrowListener, unwatchThrows, watchThrows } from '../core/observe/throws/throws'
import type { TestOwner } from '../core/observe/work/origin'
import { usageError } from '../core/verdict/verdict'

// A pause costs time for each frame of its stack, and some tests throw tens of thousands of exceptions.
const MAX_FRAMES = 12_000
const HOOK = 'a hook after the last test'

/** What a library asserts and catches is its own business. */
const isOwnAssertion = (exception: unknown): boolean =>
  (isFailedExpect(exception) || isBrokenAssertion(exception) || isVerdict(exception)) &&
  !isInDependency(userFrames(exception)[0] ?? '')

/** Looks for crashes, and on request for failed assertions, within a bound for each test. */
export class CrashWatch {
  #framesLeft = MAX_FRAMES
  #seesAssertions = false
  readonly #seenAssertions = new WeakSet<object>()
  readonly #cutShort = new Set<string>()
  readonly #listener: ThrowListener

  constructor(
    onFinding: (exception: unknown, route: 'crash' | 'assertion') => void,
    running: Set<TestOwner>,
  ) {
    this.#listener = (look, { depth, isPolled }) => {
      const { exception, kind } = look(this.#seesAssertions ? 'all' : 'crashes') ?? {}
      if (kind === 'crash') onFinding(exception, 'crash')
      else if (this.#isNewAssertion(exception) && !isPolled) onFinding(exception, 'assertion')
      // How often a poller tries depends on the machine.
      if (!isPolled) this.#framesLeft -= depth
      if (this.#framesLeft > 0) return
      unwatchThrows(this.#listener)
      if (running.size === 0) this.#cutShort.add(HOOK)
      for (const { title } of running) this.#cutShort.add(`"${title}"`)
    }
  }

  /** Where it is first thrown tells whether it was meant. */
  #isNewAssertion(exception: unknown): boolean {
    if (!this.#seesAssertions || this.#seenAssertions.has(exception as object)) return false
    return isOwnAssertion(exception) && Boolean(this.#seenAssertions.add(exception as object))
  }

  #seeAssertions(isOn: boolean): void {
    // An async callback of a poller is known only by who called it before its `await`.
    if (isOn !== this.#seesAssertions) traceAwaits(isOn)
    this.#seesAssertions = isOn
  }

  /** Starts, or goes on with a fresh bound. `title` is that of the test which begins. */
  start(seesAssertions: boolean, title?: string): void {
    const obstacle = throwsObstacle()
    if (obstacle)
      throw usageError(`To see crashes, the guard ${obstacle} Write configureGuard({ crashes: false }).`)
    if (title && this.#cutShort.delete(HOOK)) this.#cutShort.add(`a hook before "${title}"`)
    this.#framesLeft = MAX_FRAMES
    this.#seeAssertions(seesAssertions)
    watchThrows(this.#listener)
  }

  stop(): void {
    this.#seeAssertions(false)
    unwatchThrows(this.#listener)
  }

  tellOfBound(file: string): void {
    if (this.#cutShort.size === 0) return
    nodeProcess?.stderr.write(
      `expect-no-throw: in ${file}, so many exceptions were thrown that the guard stopped looking for crashes for the rest of: ${[...this.#cutShort].join(', ')}\n`,
    )
  }
}

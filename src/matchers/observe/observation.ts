import type { Undo } from '../../core/base/patch'
import type { FailedResult } from '../../core/judge/judge'
import type { History, Recorded } from '../../watch/history'
import { MAX_PAUSED_FRAMES } from '../../watch/inspector/session'
import { isThrownOnPurpose } from '../../watch/sighting'
import { type CaughtScope, type CheckSubscriber, starterOf, subscribers } from '../../watch/subscribers'
import { throwSources, watchThrowsAsNeeded } from '../../watch/throws'
import type { CheckOwner, TestOwner } from '../../watch/work/origin'
import { currentOrigin } from '../../watch/work/tracker'

/** Where the plugin goes on watching, the debugger is worth much less time. */
const FRAMES_BESIDE_PLUGIN = MAX_PAUSED_FRAMES / 4
/** A check looks at each exception, which costs as much as this many frames. */
const FRAMES_FOR_A_LOOK = 10
// A logged Error costs a stack, and so does each exception that instrumented code reports.
const MAX_LOGS = 2000
const MAX_THROWS = 3000

export type Limit = 'debugger' | 'debugger beside the plugin' | 'logs' | 'throws'

/** What happens while a function runs, before anyone asks what it means. */
export class Observation implements CheckSubscriber {
  value: unknown
  functionEnded = false
  readonly outer = subscribers.checksOnStack.at(-1) ?? starterOf(currentOrigin())
  wantsDebugger = true
  countsLogged: boolean
  work: CheckOwner | undefined
  /** The background work that outlasted its limit. */
  unfinished: Error | undefined
  /** What a smoke test has stopped waiting for, in words, if it may yet have shown a fault. */
  leftPending: string | undefined
  /** Resolves when there is no more to see. A sync check has none. */
  done: Promise<void> | undefined
  /** Removes the sources that it has installed for itself. */
  undo: Undo | undefined
  /** What the function of a smoke test has returned as failed. */
  failed: { answers: FailedResult[]; children: FailedResult[] } | undefined
  /** What it has set `process.exitCode` to, other than 0. */
  exitCode: { code: number | string; ownerUnknown: boolean } | undefined
  /** The exceptions that had come to light when the function ended. */
  beforeEnd: ReadonlySet<History> | undefined
  /** What it has stopped looking at, because there was too much of it. */
  limitsReached: Limit[] = []
  #pausedFrames = 0
  #logs = 0
  #throws = 0
  #histories: Set<History> | undefined

  constructor(
    readonly countsReported: boolean,
    public caughtScope: CaughtScope,
    readonly isSmokeTest: boolean,
    readonly onlyExplains: boolean,
    readonly test: TestOwner | undefined,
  ) {
    this.countsLogged = isSmokeTest
  }

  /** The function has returned or thrown, and its promise has settled. */
  end(): void {
    this.functionEnded = true
    this.beforeEnd = this.#histories && new Set(this.#histories)
  }

  take({ history, route, source }: Recorded): void {
    ;(this.#histories ??= new Set()).add(history)
    if (route === 'logged' && ++this.#logs === MAX_LOGS) {
      this.countsLogged = false
      this.limitsReached.push('logs')
    }
    if (source === 'plugin' && isThrownOnPurpose(route) && ++this.#throws === MAX_THROWS) {
      this.caughtScope = 'crashes'
      this.limitsReached.push('throws')
      watchThrowsAsNeeded()
    }
  }

  countPause(frames: number): void {
    if (!this.caughtScope || !this.wantsDebugger) return
    this.#pausedFrames += frames + FRAMES_FOR_A_LOOK
    if (this.#pausedFrames < (throwSources.hooks ? FRAMES_BESIDE_PLUGIN : MAX_PAUSED_FRAMES)) return
    this.wantsDebugger = false
    this.limitsReached.push(throwSources.hooks ? 'debugger beside the plugin' : 'debugger')
    watchThrowsAsNeeded()
  }

  /** What became of each exception that is this check's, in the order in which they came to light. */
  get fates(): Recorded[] {
    return this.#histories ? [...this.#histories].flatMap(history => history.fateIn(this) ?? []) : []
  }
}

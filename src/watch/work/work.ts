import type { CallSite } from '../../core/base/call-site'
import type { Deadline } from '../../core/base/real-timers'

/**
 * Work that is `running` at the limit is a fault, and work that is `waiting` is watched until then
 * but is none. `idle` work, such as a timer after unref(), may run again.
 */
export type WorkState = 'running' | 'waiting' | 'idle' | 'ended'

/** A timer, a request or the like, which a check's function or a test has started. */
export interface Work {
  /** Node's name for its kind, such as `Timeout`. A browser's work goes by the same names. */
  readonly type: string
  readonly state: WorkState
  readonly site: CallSite | undefined
  /** Where the line of callbacks began that led to it. */
  readonly firstSite?: CallSite | undefined
  /** Whether it looks like a timer that Node has set for itself, as for a socket. */
  readonly seemsInternal?: boolean
  /** It is an interval. In a browser, it may also be an animation frame, or come from one of the two. */
  readonly recurs?: boolean | undefined
  /** In a browser: whether it has run or answered, so that code which awaited it may have gone on. */
  readonly hasAnswered?: boolean
  /** Whether it is under way, or is a timer that fires no later than `deadline`. */
  isDueBy(deadline: Deadline): boolean
  describe(): string
  /** Only a timer can be cancelled. */
  cancel(): void
}

export const isTimer = (type: string): boolean => type === 'Timeout' || type === 'Immediate'

export const IMPORT = 'an import()'

export const ANIMATION_FRAME = 'an animation frame'

export const describeTimer = (delay: number, repeats = false): string =>
  repeats ? `an interval (setInterval, ${delay} ms)` : `a timer (setTimeout, ${delay} ms)`

/** The arguments of a `then`. */
export type SettleHandlers = [
  onFulfilled: ((value: unknown) => unknown) | undefined,
  onRejected: (reason: unknown) => never,
]

import type { CallSite } from '../../base/frames'

/** An async resource that a check's function or a test has created. */
export interface Work {
  type: string
  resource: object
  site: CallSite | undefined
  /** Where the line of callbacks began that led to it. */
  firstSite: CallSite | undefined
}

/**
 * Work that is `running` at the limit is a fault, and work that is `waiting` is watched until then
 * but is none. `idle` work, such as a timer after unref(), may run again.
 */
export type WorkState = 'running' | 'waiting' | 'idle' | 'ended'

import type { RunnerListening } from '../watch/process/stand-in'

/** What the guard has to know of a runner. */
export interface Runner extends RunnerListening {
  /** Whether each file has a sandbox, which any patch of `process` would keep alive. */
  hasSandboxes: boolean
  /** Its files. A timer that they set in the course of a test is no leftover. */
  files: RegExp
  /** Whether it always has such a timer pending, which the end of a file must not wait for. */
  alwaysSetsTimers: boolean
  /** What it prints, in place of throwing, of work that comes after its file. */
  lateWorkMessage?: RegExp
}

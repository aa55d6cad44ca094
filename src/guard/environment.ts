import type { Undo } from '../core/base/patch'
import type { RunnerListening } from '../watch/process/stand-in'
import type { Tracker } from '../watch/work/tracker'
import type { Leftovers } from './leftovers'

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

/** What differs for the guard between Node and a browser. */
export interface Environment {
  tracker: Tracker
  runner: Runner
  /** It is false in a browser whose crashes are not recognised. */
  canSeeCrashes: boolean
  /** Installs the sources that only this environment has, for the time of one file. */
  install(leftovers: Leftovers): Undo
  /** Gets one line for each exception that the guard sees. It is there only while debugging. */
  debug: ((line: string) => void) | undefined
}

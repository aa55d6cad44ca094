import type { Undo } from '../core/base/patch'
import type { Tracker } from '../watch/work/tracker'
import type { Leftovers } from './leftovers'
import type { Runner } from './runner'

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

// What the plugin and the workers tell each other.
import type { SettingOptions } from '../guard/policy/settings'
import type { Exclusions } from './exclusions'

/** The key under which the plugin provides its values to the workers. */
export const PROVIDED_KEY = 'expect-no-throw'

/** How crashes are seen in a project. */
export type CrashSource = 'plugin' | 'inspector' | 'none'

export interface Provided {
  options: SettingOptions
  exclusions: Exclusions
  crashSource: CrashSource
  /** Whether NODE_DEBUG names this package, which a browser cannot see for itself. */
  isDebugging: boolean
}

/** The key of a file's status in its `meta`. */
export const STATUS_KEY = 'expectNoThrow'

export interface FileStatus {
  isGuarded: boolean
  /** Why the guard cannot run in this project. */
  obstacle?: string | undefined
}

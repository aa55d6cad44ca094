// What the plugin and the workers tell each other.
import type { FileOutcome } from '../baseline/entry'
import type { BaselineIndex } from '../baseline/files'
import { Object } from '../core/base/intrinsics'
import type { SettingOptions } from '../guard/policy/settings'
import type { Exclusions } from './exclusions'
import type { Api } from './internals/worker'

/** The key under which the plugin provides its values to the workers. */
export const PROVIDED_KEY = 'expect-no-throw'

/** How crashes are seen in a project. */
export type CrashSource = 'plugin' | 'inspector' | 'both' | 'none'

export interface Provided {
  options: SettingOptions
  exclusions: Exclusions
  crashSource: CrashSource
  baseline: BaselineIndex | undefined
  /** Whether a baseline is being recorded. */
  holdsAll: boolean
  /** Whether the project is guarded only because the command has added the plugin. */
  isOfCommand: boolean
  /** Whether NODE_DEBUG names this package, which a browser cannot see for itself. */
  isDebugging: boolean
}

/** What the plugin has provided to this worker, if it is on. */
export const providedTo = (api: Pick<Api, 'inject'>): Provided | undefined =>
  api.inject(PROVIDED_KEY as never)

/** The key of a file's status in its `meta`. */
export const STATUS_KEY = 'expectNoThrow'

export interface FileStatus {
  isGuarded: boolean
  /** It is there once the guard has watched the file to its end. */
  outcome?: FileOutcome
  /** Why the guard cannot run in this project. */
  obstacle?: string | undefined
}

export function setStatus(file: { meta: object }, status: FileStatus): void {
  Object.assign(file.meta, { [STATUS_KEY]: status })
}

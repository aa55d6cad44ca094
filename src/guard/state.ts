import { commandRun } from '../command/channel'
import { shared } from '../core/base/shared'
import { subscribers } from '../watch/subscribers'
import type { ActiveGuard } from './active-guard'
import { defaultSettings, withOptions } from './policy/settings'

/** The settings of the file that is loading, which its guard takes over. They serve every copy of this package. */
export const loadingFile = shared('guard-settings', () => ({
  settings: withOptions(defaultSettings(), { strict: commandRun()?.strict }),
  /** The plugin has found that the guard cannot run here, so there is nothing to allow. */
  hasNoGuard: false,
}))

/** There is no guard while a file loads, nor in a file that is not guarded. */
export const currentGuard = (): ActiveGuard | undefined => subscribers.guard as ActiveGuard | undefined

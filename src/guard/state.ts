import { shared } from '../core/base/shared'
import type { Guard } from './policy/guard'
import { defaultSettings } from './policy/settings'

/** One guard serves every copy of this package. There is none while a file loads, or is not guarded. */
export const currentFile = shared('guard', () => ({
  /** The settings of the file that is loading. Its guard takes them over. */
  settings: defaultSettings(),
  guard: undefined as Guard | undefined,
}))

import type { SettingOptions } from '../guard/policy/settings'

/** The key under which the plugin provides its values to the workers. */
export const PROVIDED_KEY = 'expect-no-throw'

export interface Provided {
  options: SettingOptions
  /** It is false in a project that the plugin gives only the setup line. */
  isInstrumented: boolean
  /** Whether NODE_DEBUG names this package, which a browser cannot see for itself. */
  isDebugging: boolean
}

import { Object } from '../../core/base/intrinsics'
import { BOOLEAN, MILLISECONDS, type OptionRule } from '../../core/base/option-rules'
import type { Named } from '../../core/base/types'

/** The options of the guard that are plain values. */
export interface SettingOptions {
  /**
   * `false` looks only for unhandled exceptions, and opens no inspector. Default: true.
   *
   * @example
   * configureGuard({ crashes: false })
   */
  crashes?: boolean | undefined
  /**
   * A failed assertion counts though something catches it. Default: false.
   *
   * @example
   * configureGuard({ assertions: true })
   */
  assertions?: boolean | undefined
  /**
   * A throw assertion excuses only the crash that it names, and an exception that a library logs counts.
   * Default: false.
   *
   * @example
   * configureGuard({ strict: true })
   */
  strict?: boolean | undefined
  /**
   * How long the end of a file, and in a browser of each test, waits for work that is under way or due by then,
   * in milliseconds. Default: 100, and 1000 for a story.
   *
   * @example
   * configureGuard({ wait: 500 })
   */
  wait?: number | undefined
  /**
   * Timers that are still pending then go on, are cancelled, or are cancelled and fail their test. Default:
   * 'leave'.
   *
   * @example
   * configureGuard({ leftovers: 'cancel' })
   */
  leftovers?: 'leave' | 'cancel' | 'fail' | undefined
}

/** What holds for the running file. */
export type Settings = { [Key in keyof SettingOptions]-?: NonNullable<SettingOptions[Key]> } & {
  allowed: Named[]
  /** Whether the user has chosen `wait`, so that it holds for stories too. */
  isWaitSet: boolean
}

const LEFTOVERS: unknown[] = ['leave', 'cancel', 'fail']

export const SETTING_RULES: Record<keyof SettingOptions, OptionRule> = {
  crashes: BOOLEAN,
  assertions: BOOLEAN,
  strict: BOOLEAN,
  wait: MILLISECONDS,
  leftovers: ["'leave', 'cancel' or 'fail'", value => LEFTOVERS.includes(value)],
}

export const defaultSettings = (): Settings => ({
  allowed: [],
  crashes: true,
  assertions: false,
  strict: false,
  wait: 100,
  isWaitSet: false,
  leftovers: 'leave',
})

export function withOptions(settings: Settings, options: SettingOptions): Settings {
  const given = Object.entries(options).filter(([key, value]) => key in SETTING_RULES && value !== undefined)
  return {
    ...settings,
    ...Object.fromEntries(given),
    isWaitSet: settings.isWaitSet || options.wait !== undefined,
  }
}

const WAIT_OF_STORY = 1000

/** A story loads its data as it mounts, and has no assertion that would wait for it. */
export const waitAfter = ({ isStory }: { isStory: boolean }, { wait, isWaitSet }: Settings): number =>
  isStory && !isWaitSet ? WAIT_OF_STORY : wait

/** What is wrong with this combination of settings, if anything is. */
export const settingsProblem = ({ assertions, crashes }: Settings): string | undefined =>
  assertions && !crashes
    ? 'assertions: true needs the inspector or the plugin, which crashes: false switches off. Change one of them.'
    : undefined

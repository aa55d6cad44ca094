// Each `…Problem` function returns what is wrong and what to write instead, or nothing.
import { fieldsProblem, type OptionRule } from '../core/base/option-rules'
import type { Named } from '../core/base/types'
import { describeValue } from '../core/verdict/describe'
import { matchesEverything, namedProblem } from '../matchers/check/usage'
import { SETTING_RULES, type SettingOptions } from './policy/settings'

/** The options of `configureGuard`. */
export interface GuardOptions extends SettingOptions {
  /**
   * Exceptions that turn no test of the file red. Calls add up.
   *
   * @example
   * configureGuard({ allow: [/ResizeObserver loop/, AbortError] })
   */
  allow?: Named | undefined
}

const OPTION_RULES: Record<keyof GuardOptions, OptionRule> = {
  allow: ['an exception', () => true],
  ...SETTING_RULES,
}

export function allowanceProblem(named: unknown): string | undefined {
  if (named === undefined) return "name the exception that is allowed, as in allowException('disk full')."
  if (!matchesEverything(named)) return namedProblem(named)
  return `${describeValue(named)} would allow every exception, so the guard could not fail. Name a class, a message or a field.`
}

export const optionsProblem = (options: GuardOptions): string | undefined =>
  fieldsProblem(options, OPTION_RULES, describeValue, '{ allow: /ResizeObserver/ }') ??
  (options.allow === undefined ? undefined : allowanceProblem(options.allow))

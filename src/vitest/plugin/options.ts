import { inspect } from 'node:util'
import picomatch from 'picomatch'
import { NoThrowUsageError } from '../../core/base/errors'
import { fieldsProblem, type OptionRule } from '../../core/base/option-rules'
import { isRegExp, read } from '../../core/base/values'
import {
  defaultSettings,
  SETTING_RULES,
  type SettingOptions,
  settingsProblem,
  withOptions,
} from '../../guard/policy/settings'
import type { Exclusions } from '../exclusions'

type Pattern = string | RegExp

/** The options of the plugin: `exclude`, and those of `configureGuard` except `allow`. */
export interface PluginOptions extends SettingOptions {
  /**
   * Files to leave as they are: globs from the project's root, or regular expressions for the whole path. A
   * glob after `!` takes files back out.
   *
   * @example
   * guard({ exclude: ['vendor/**', '!vendor/ours/**'] })
   */
  exclude?: Pattern | readonly Pattern[] | undefined
}

const isPattern = (value: unknown): boolean => (typeof value === 'string' && value !== '') || isRegExp(value)

const RULES: Record<keyof PluginOptions, OptionRule> = {
  ...SETTING_RULES,
  exclude: ['a glob, a RegExp or a list of those', value => [value].flat().every(isPattern)],
}

export function vetOptions(options: PluginOptions): void {
  const problem =
    read(options, 'allow') === undefined
      ? (fieldsProblem(options, RULES, inspect, "{ leftovers: 'cancel' }") ??
        settingsProblem(withOptions(defaultSettings(), options)))
      : 'allow cannot be sent to the tests. Write configureGuard({ allow }) in a setup file.'
  if (problem !== undefined) throw new NoThrowUsageError(`expect-no-throw/vitest/plugin: ${problem}`)
}

export function exclusionsOf(exclude: PluginOptions['exclude']): Exclusions {
  const exclusions: Exclusions = { globs: [], negatedGlobs: [], regExps: [] }
  for (const pattern of [exclude ?? []].flat()) {
    if (isRegExp(pattern)) {
      exclusions.regExps.push([pattern.source, pattern.flags])
      continue
    }
    // `!(…)` is a group, and no negation of the whole glob.
    const isNegated = /^!(?!\()/.test(pattern)
    const { source, flags } = picomatch.makeRe(pattern.slice(Number(isNegated)), { dot: true })
    exclusions[isNegated ? 'negatedGlobs' : 'globs'].push([source, flags])
  }
  return exclusions
}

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
import { relativePath } from '../../relative-path'

type Pattern = string | RegExp

export interface PluginOptions extends SettingOptions {
  /** Files to leave as they are: globs from the project's root, or regular expressions for the whole path. */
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

/** Returns the test of whether the option `exclude` names a file. */
export function exclusionBy(exclude: PluginOptions['exclude']): (root: string, file: string) => boolean {
  const patterns = [exclude ?? []].flat()
  const isMatch = picomatch(
    patterns.filter(one => typeof one === 'string'),
    { dot: true },
  )
  return (root, file) =>
    isMatch(relativePath(root, file)) ||
    isMatch(file) ||
    patterns.some(one => isRegExp(one) && file.search(one) !== -1)
}

import { inspect } from 'node:util'
import picomatch from 'picomatch'
import { NoThrowUsageError } from '../../core/base/errors'
import { fieldsProblem, type OptionRule } from '../../core/base/option-rules'
import { isPlainObject, isRegExp } from '../../core/base/values'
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

function problemOf(options: unknown): string | undefined {
  if (!isPlainObject(options))
    return `the options must be an object, such as { leftovers: 'cancel' }, but they are ${inspect(options)}.`
  if (options.allow !== undefined)
    return 'allow cannot be sent to the tests. Write configureGuard({ allow }) in a setup file.'
  return fieldsProblem(options, RULES, inspect) ?? settingsProblem(withOptions(defaultSettings(), options))
}

export function vetOptions(options: unknown): void {
  const problem = problemOf(options)
  if (problem !== undefined) throw new NoThrowUsageError(`expect-no-throw/vitest/plugin: ${problem}`)
}

export function isExcluded(exclude: PluginOptions['exclude'], root: string, file: string): boolean {
  return [exclude ?? []].flat().some(pattern => {
    if (typeof pattern !== 'string') return file.search(pattern) !== -1
    return [relativePath(root, file), file].some(path => picomatch.isMatch(path, pattern, { dot: true }))
  })
}

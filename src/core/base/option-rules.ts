import { Object } from './intrinsics'
import { isPlainObject } from './values'

const MAX_TIMEOUT = 2 ** 31 - 1

export type OptionRule = [wanted: string, accepts: (value: unknown) => boolean]

type Show = (value: unknown) => string
type Rules = Record<string, OptionRule>

export const BOOLEAN: OptionRule = ['true or false', value => typeof value === 'boolean']
export const MILLISECONDS: OptionRule = [
  `a number of milliseconds from 0 to ${MAX_TIMEOUT}`,
  value => typeof value === 'number' && value >= 0 && value <= MAX_TIMEOUT,
]

/** What is wrong with `options`, if anything is. `example` shows sound ones. */
export function fieldsProblem(
  options: unknown,
  rules: Rules,
  show: Show,
  example = '{}',
): string | undefined {
  if (!isPlainObject(options))
    return `the options must be an object, such as ${example}, but they are ${show(options)}.`
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key))
      return `there is no option ${show(key)}. The options are ${Object.keys(rules).join(', ')}.`
    const [wanted, accepts] = rules[key] as OptionRule
    if (value !== undefined && !accepts(value))
      return `the option ${key} must be ${wanted}, but it is ${show(value)}.`
  }
  return undefined
}

import { inspect } from 'node:util'
import { BOOLEAN, fieldsProblem, type OptionRule } from '../core/base/option-rules'

/** Where traces go: stderr, stdout, an exception, or the end of a file. */
export type Emit = 'warn' | 'log' | 'throw' | { file: string }

export interface TransformOptions {
  /**
   * Remove `assert`, `assert.*`, `affirm`, `old` and `ensures` with their arguments. Default: false.
   *
   * @example
   * contracts({ strip: true })
   */
  strip?: boolean | undefined
  /**
   * Make the directives in comments live: `true`, or patterns for the files. Default: false.
   *
   * @example
   * contracts({ comments: 'src/**' })
   */
  comments?: boolean | string | RegExp | readonly (string | RegExp)[] | undefined
  /**
   * Where traces go. Default: `'warn'`.
   *
   * @example
   * contracts({ comments: true, emit: { file: 'trace.log' } })
   */
  emit?: Emit | undefined
}

export const EMIT_FORMS = "'warn', 'log', 'throw' or { file: 'path' }"

export function isEmit(value: unknown): value is Emit {
  const { file, ...rest } = (typeof value === 'object' ? (value ?? {}) : {}) as { file?: unknown }
  if (typeof file === 'string') return file !== '' && Object.keys(rest).length === 0
  return value === 'warn' || value === 'log' || value === 'throw'
}

const isPattern = (value: unknown): boolean =>
  typeof value === 'string'
    ? /^[^!]/.test(value)
    : Object.prototype.toString.call(value) === '[object RegExp]'

const RULES: Record<string, OptionRule> = {
  strip: BOOLEAN,
  comments: [
    "true, false, or patterns such as ['src/**'] with no negation",
    value => typeof value === 'boolean' || [value].flat().every(isPattern),
  ],
  emit: [EMIT_FORMS, isEmit],
}

export function refuse(problem: string): never {
  throw new TypeError(`expect-no-throw/contracts: ${problem}`)
}

export function vetOptions(options: unknown): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    refuse(`the plugin's options must be an object, but they are ${inspect(options)}.`)
  const problem = fieldsProblem({ ...options }, RULES, inspect)
  if (problem !== undefined) refuse(problem)
}

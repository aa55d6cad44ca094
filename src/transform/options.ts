import { inspect } from 'node:util'

/** Where traces go: stderr, stdout, an exception, or the end of a file. */
export type Emit = 'warn' | 'log' | 'throw' | { file: string }

export interface TransformOptions {
  /** Remove `assert`, `assert.*`, `affirm`, `old` and `ensures` with their arguments. Default: false. */
  strip?: boolean | undefined
  /** Make the directives in comments live: `true`, or patterns for the files. Default: false. */
  comments?: boolean | string | RegExp | readonly (string | RegExp)[] | undefined
  /** Where traces go. Default: `'warn'`. */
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

const RULES: Record<string, { wanted: string; accepts: (value: unknown) => boolean }> = {
  strip: { wanted: 'true or false', accepts: value => typeof value === 'boolean' },
  comments: {
    wanted: "true, false, or patterns such as ['src/**'] with no negation",
    accepts: value => typeof value === 'boolean' || [value].flat().every(isPattern),
  },
  emit: { wanted: EMIT_FORMS, accepts: isEmit },
}

export function refuse(problem: string): never {
  throw new TypeError(`expect-no-throw/contracts: ${problem}`)
}

export function vetOptions(options: unknown): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    refuse(`the plugin's options must be an object, but they are ${inspect(options)}.`)
  for (const [key, value] of Object.entries(options)) {
    const rule = Object.hasOwn(RULES, key) ? RULES[key] : undefined
    if (!rule) refuse(`there is no option "${key}". The options are ${Object.keys(RULES).join(', ')}.`)
    if (value !== undefined && !rule.accepts(value))
      refuse(`the option ${key} must be ${rule.wanted}, but it is ${inspect(value)}.`)
  }
}

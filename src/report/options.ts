import { resolve } from 'node:path'
import { inspect } from 'node:util'

export interface ReporterOptions {
  /**
   * Print the table of kinds. Default: true.
   *
   * @example
   * ['expect-no-throw/vitest/reporter', { summary: false }]
   */
  summary?: boolean | undefined
  /**
   * Where to write JUnit XML, relative to the root.
   *
   * @example
   * ['expect-no-throw/vitest/reporter', { junit: 'reports/junit.xml' }]
   */
  junit?: string | undefined
  /**
   * Where to write the JSON report, relative to the root.
   *
   * @example
   * ['expect-no-throw/vitest/reporter', { json: 'reports/kinds.json' }]
   */
  json?: string | undefined
  /**
   * Give each JUnit testcase a `file`, which the junit-10 schema forbids. Default: false.
   *
   * @example
   * ['expect-no-throw/vitest/reporter', { junit: 'junit.xml', addFileAttribute: true }]
   */
  addFileAttribute?: boolean | undefined
  /**
   * Write console output to JUnit's `system-out` and `system-err`. Default: false.
   *
   * @example
   * ['expect-no-throw/vitest/reporter', { junit: 'junit.xml', includeConsoleOutput: true }]
   */
  includeConsoleOutput?: boolean | undefined
}

const SWITCHES = ['summary', 'addFileAttribute', 'includeConsoleOutput'] as const
const PATHS = ['junit', 'json'] as const

const isOneOf = <Key extends string>(keys: readonly Key[], key: string): key is Key =>
  keys.includes(key as Key)

/** Keeps the options that are sound, with absolute paths, and says what is wrong with the others. */
export function readOptions(given: unknown, root: string): { options: ReporterOptions; problems: string[] } {
  const options: ReporterOptions = {}
  if (typeof given !== 'object' || Array.isArray(given)) {
    return { options, problems: [`the options must be an object, but they are ${inspect(given)}.`] }
  }
  const problems: string[] = []
  for (const [key, value] of Object.entries(given ?? {}) as [string, unknown][]) {
    if (isOneOf(SWITCHES, key)) {
      // jest-junit's users write their switches as text.
      if ([true, false, 'true', 'false'].includes(value as boolean)) options[key] = String(value) === 'true'
      else if (value !== undefined)
        problems.push(`the option ${key} must be true or false, but it is ${inspect(value)}.`)
    } else if (isOneOf(PATHS, key)) {
      if (typeof value === 'string' && value !== '')
        options[key] = resolve(root, value.replace(/^<rootDir>/, '.'))
      else if (value !== undefined)
        problems.push(`the option ${key} must be a file path, but it is ${inspect(value)}.`)
    } else {
      problems.push(`there is no option "${key}". The options are ${[...PATHS, ...SWITCHES].join(', ')}.`)
    }
  }
  if (options.json !== undefined && options.json === options.junit) {
    problems.push(`junit and json both name ${options.json}. Give each a file of its own.`)
    delete options.json
  }
  return { options, problems }
}

import { resolve } from 'node:path'
import { inspect } from 'node:util'

export interface ReporterOptions {
  /** Print the table of kinds. Default: true. */
  summary?: boolean | undefined
  /** Where to write JUnit XML, relative to the root. */
  junit?: string | undefined
  /** Where to write the JSON report, relative to the root. */
  json?: string | undefined
}

/** Keeps the options that are sound, with absolute paths, and says what is wrong with the others. */
export function readOptions(given: unknown, root: string): { options: ReporterOptions; problems: string[] } {
  const options: ReporterOptions = {}
  if (typeof given !== 'object' || Array.isArray(given)) {
    return { options, problems: [`the options must be an object, but they are ${inspect(given)}.`] }
  }
  const problems: string[] = []
  for (const [key, value] of Object.entries(given ?? {}) as [string, unknown][]) {
    if (key !== 'summary' && key !== 'junit' && key !== 'json') {
      problems.push(`there is no option "${key}". The options are summary, junit and json.`)
    } else if (key === 'summary' && typeof value === 'boolean') {
      options.summary = value
    } else if (key !== 'summary' && typeof value === 'string' && value !== '') {
      options[key] = resolve(root, value.replace(/^<rootDir>/, '.'))
    } else if (value !== undefined) {
      problems.push(
        `the option ${key} must be ${key === 'summary' ? 'true or false' : 'a file path'}, but it is ${inspect(value)}.`,
      )
    }
  }
  if (options.json !== undefined && options.json === options.junit) {
    problems.push(`junit and json both name ${options.json}. Give each a file of its own.`)
    delete options.json
  }
  return { options, problems }
}

// The text of a baseline. It is a stored format: fields may be added, and none is removed or changes its meaning.
import { isPlainObject } from '../core/base/values'
import { type BaselineEntry, fullKey } from './entry'

const VERSION = 1
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7})(?: |\r?$)/m

export interface Baseline {
  version: number
  entries: BaselineEntry[]
}

export const emptyBaseline = (): Baseline => ({ version: VERSION, entries: [] })

function entryProblem(entry: unknown): string | undefined {
  if (!isPlainObject(entry)) return 'is no object'
  const missing = ['file', 'test', 'exception'].find(field => typeof entry[field] !== 'string')
  if (missing) return `has no text as its "${missing}"`
  return entry.thrownIn === undefined || typeof entry.thrownIn === 'string'
    ? undefined
    : 'has no text as its "thrownIn"'
}

function shapeProblem(value: unknown): string | undefined {
  if (!isPlainObject(value)) return 'It must be an object with "version" and "entries".'
  const { version, entries } = value
  if (typeof version === 'number' && version > VERSION)
    return `It has version ${version}, and this release reads version ${VERSION}. Update expect-no-throw.`
  if (version !== VERSION)
    return `Its "version" must be ${VERSION}, but it is ${JSON.stringify(version) ?? 'missing'}.`
  if (!Array.isArray(entries)) return 'Its "entries" must be a list.'
  const index = entries.findIndex(entryProblem)
  return index === -1 ? undefined : `Entry ${index + 1} ${entryProblem(entries[index])}.`
}

/** Throws an Error that says what is wrong with the text. Fields that it does not know are kept. */
export function parseBaseline(text: string): Baseline {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (cause) {
    const marker = CONFLICT_MARKER.exec(text)
    const line = text.slice(0, marker?.index).split('\n').length
    const problem = marker
      ? `It has a conflict marker of a merge in line ${line}. Keep the entries of both sides.`
      : `It is not valid JSON: ${(cause as Error).message}`
    throw new Error(problem, { cause })
  }
  const problem = shapeProblem(value)
  if (problem) throw new Error(problem)
  const baseline = value as Baseline
  for (const entry of baseline.entries) entry.file = entry.file.replaceAll('\\', '/').replace(/^\.\//, '')
  return baseline
}

/** The order is that of code units, which no locale changes. */
export function printBaseline(baseline: Baseline): string {
  const byKey = new Map(baseline.entries.toReversed().map(entry => [fullKey(entry), entry]))
  const entries = [...byKey.keys()].sort().map(key => byKey.get(key))
  return `${JSON.stringify({ ...baseline, entries }, undefined, 2)}\n`
}

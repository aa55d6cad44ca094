// The text of a baseline. It is a stored format: fields may be added, and none is removed or changes its meaning.
import { groupBy } from '../core/base/group-by'
import { isPlainObject } from '../core/base/values'
import type { BaselineEntry } from './entry'
import { joinEntries } from './join'
import { fullIdentityOf } from './matching'
import { lineOfConflictMarker, repeatedKey, sidesOf } from './merge-text'

const VERSION = 1
const TEXTS = ['file', 'test', 'exception']
const OPTIONAL_TEXTS = ['thrownIn', 'messageDetail']
const COUNTS = [
  { field: 'placeCount', least: 1 },
  { field: 'unhandledCount', least: 0 },
]
const ON_MERGE =
  'npx expect-no-throw --prune-baseline (or --update-baseline) reads both sides and writes their union.'

export interface Baseline {
  version: number
  entries: BaselineEntry[]
}

export const emptyBaseline = (): Baseline => ({ version: VERSION, entries: [] })

const isCount = (value: unknown, least: number): boolean => Number.isInteger(value) && Number(value) >= least

function entryProblem(entry: unknown): string | undefined {
  if (!isPlainObject(entry)) return 'is no object'
  const isNoText = (field: string): boolean => typeof entry[field] !== 'string'
  const missing = TEXTS.find(isNoText) ?? OPTIONAL_TEXTS.find(field => field in entry && isNoText(field))
  if (missing) return `has no text as its "${missing}"`
  const wrong = COUNTS.find(({ field, least }) => field in entry && !isCount(entry[field], least))
  return wrong && `has no whole number of ${wrong.least} or more as its "${wrong.field}"`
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

const print = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`

function parseJson(text: string): unknown {
  if (text.trim() === '') throw new Error('It is empty. Delete it, or restore it from version control.')
  const line = lineOfConflictMarker(text)
  if (line) throw new Error(`It has a conflict marker of a merge in line ${line}. ${ON_MERGE}`)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (cause) {
    throw new Error(`It is not valid JSON: ${(cause as Error).message}`, { cause })
  }
  // The search is slow, and a text that reads as it was printed needs none.
  const repeated = text === print(value) ? undefined : repeatedKey(text)
  if (!repeated) return value
  throw new Error(
    `The key ${repeated.key} stands twice in one object, the second time in line ${repeated.line}. If a merge has run two entries together, give each its own braces.`,
  )
}

/** Throws an Error that says what is wrong with the text. Fields that it does not know are kept. */
export function parseBaseline(text: string): Baseline {
  const value = parseJson(text)
  const problem = shapeProblem(value)
  if (problem) throw new Error(problem)
  const baseline = value as Baseline
  for (const entry of baseline.entries) entry.file = entry.file.replaceAll('\\', '/').replace(/^\.\//, '')
  return baseline
}

function parseSide(text: string, line: number): Baseline {
  if (lineOfConflictMarker(text))
    throw new Error(
      `Its conflict markers, from line ${line} on, are incomplete. Resolve the conflict by hand.`,
    )
  try {
    return parseBaseline(text)
  } catch (cause) {
    throw new Error(
      `One side of the conflict from line ${line} on is no baseline. ${(cause as Error).message}`,
      { cause },
    )
  }
}

/** The union of both sides of a text with conflict markers, or nothing if it has none. */
export function parseConflict(text: string): Baseline | undefined {
  const line = lineOfConflictMarker(text)
  if (!line) return undefined
  const [ours, theirs] = sidesOf(text).map(side => parseSide(side, line)) as [Baseline, Baseline]
  const ofTheirs = new Map<string, unknown>(Object.entries(theirs))
  for (const [field, value] of Object.entries(ours))
    if (field !== 'entries' && JSON.stringify(value) !== JSON.stringify(ofTheirs.get(field) ?? value))
      throw new Error(`The sides of its conflict differ in "${field}". Resolve that by hand.`)
  return { ...ours, ...theirs, entries: [...ours.entries, ...theirs.entries] }
}

/** The order is that of code units, which no locale changes. */
export function printBaseline(baseline: Baseline): string {
  const byIdentity = groupBy(joinEntries(baseline.entries), fullIdentityOf)
  const entries = [...byIdentity.keys()].sort().flatMap(identity => byIdentity.get(identity))
  return print({ ...baseline, entries })
}

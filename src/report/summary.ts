import { groupBy } from '../core/base/group-by'
import {
  byFile,
  count,
  type Counts,
  decidingError,
  type Entry,
  type EntryError,
  fileLabel,
  isFlaky,
  type Kind,
  KINDS,
} from './entry'
import { countLeftOut, gistOf } from './message-text'
import { printable } from './printable'

const MAX_GREEN_FILES = 10
const MAX_LABEL_WIDTH = 48
const MIN_PROJECT_WIDTH = 12
const MAX_GIST_LENGTH = 110
const MAX_NAMES = 3
const MAX_LINES_OF_ONE_TEST = 3
const TITLES = { pass: 'Pass', fail: 'Fail', error: 'Error', skip: 'Skip' }
const STYLES = { pass: 32, fail: 31, error: 35, skip: 33, bold: 1, dim: 2 }

type Paint = (style: keyof typeof STYLES, text: string) => string
type Row = [label: string, counts: Counts]

const oneLine = (text: string): string => printable(text).replace(/\s*[\t\n\r]\s*/g, ' ')

const titleLine = (entry: Entry): string => `  ${oneLine(`${fileLabel(entry)} > ${entry.name}`)}`

const isGreen = ([, counts]: Row): boolean => counts.fail + counts.error === 0

function fileRows(entries: Entry[]): Row[] {
  const rows = [...byFile(entries)].map(([label, group]): Row => [oneLine(label), count(group)])
  const green = rows.filter(isGreen)
  if (green.length <= MAX_GREEN_FILES) return rows
  const sum = (kind: Kind): number => green.reduce((total, [, counts]) => total + counts[kind], 0)
  const label = `${green.length} ${green.length < rows.length ? 'other files' : 'files'}`
  return [
    ...rows.filter(row => !isGreen(row)),
    [label, { pass: sum('pass'), fail: 0, error: 0, skip: sum('skip') }],
  ]
}

/** Keeps the start of the project's name and the end of the path, which say the most. */
function shorten(label: string): string {
  if (label.length <= MAX_LABEL_WIDTH) return label
  const [whole = '', name = ''] = /^\[(.*?)\] /.exec(label) ?? []
  const path = label.slice(whole.length)
  const nameWidth = Math.max(MIN_PROJECT_WIDTH, MAX_LABEL_WIDTH - path.length - '[] '.length)
  const project = name.length > nameWidth ? `[${name.slice(0, nameWidth - 1)}…] ` : whole
  const pathWidth = MAX_LABEL_WIDTH - project.length
  return project + (path.length > pathWidth ? `…${path.slice(1 - pathWidth)}` : path)
}

/** Labels that would read alike stay whole. */
const withShortLabels = (rows: Row[]): Row[] => {
  const byShortLabel = groupBy(rows, ([label]) => shorten(label))
  return rows.map(([label, counts]) => [
    byShortLabel.get(shorten(label))?.length === 1 ? shorten(label) : label,
    counts,
  ])
}

function table(entries: Entry[], paint: Paint): string[] {
  const rows = withShortLabels(fileRows(entries))
  const width = rows.reduce((widest, [label]) => Math.max(widest, label.length), 'Total'.length)
  const cellWidth = Math.max(7, String(entries.length).length + 2)
  const fit = (label: string): string => label.padEnd(width)
  const cells = (counts: Counts): string =>
    KINDS.map(kind => paint(counts[kind] > 0 ? kind : 'dim', String(counts[kind]).padStart(cellWidth))).join(
      '',
    )
  return [
    paint('bold', fit('File') + KINDS.map(kind => TITLES[kind].padStart(cellWidth)).join('')),
    ...rows.map(([label, counts]) => fit(label) + cells(counts)),
    paint('bold', fit('Total')) + cells(count(entries)),
  ]
}

function gistLines(error: EntryError | undefined, paint: Paint): string[] {
  if (!error) return []
  const gists = [gistOf(error), ...(error.caught ? [`caught ${gistOf(error.caught)}`] : [])]
  return gists
    .map(gist => (gist.length > MAX_GIST_LENGTH ? `${gist.slice(0, MAX_GIST_LENGTH - 1)}…` : gist))
    .map(gist => paint('dim', `    ${oneLine(gist)}`))
}

const oneByOne = (entries: Entry[], paint: Paint): string[] =>
  entries.flatMap(entry => [titleLine(entry), ...gistLines(decidingError(entry), paint)])

interface Group {
  error: EntryError
  tests: Set<Entry>
}

/** The line that threw, or for a timer that was left behind, the line that set it. */
const placeOf = (error: EntryError | undefined): string | undefined => error?.thrownAt ?? error?.startedAt

/** A test stands under the line of each verdict that it has, or else under that of its own error. */
function groupsByLine(entries: Entry[]): [place: string, group: Group][] {
  const groups = new Map<string, Group>()
  for (const entry of entries) {
    for (const error of entry.errors) {
      const place = placeOf(error)
      if (!place || (error !== decidingError(entry) && error.name !== 'UnexpectedThrowError')) continue
      const group = groups.get(place) ?? { error, tests: new Set() }
      groups.set(place, group)
      group.tests.add(entry)
    }
  }
  return [...groups].sort(([, a], [, b]) => b.tests.size - a.tests.size)
}

const groupLines = (place: string, { error, tests }: Group, paint: Paint): string[] => [
  `  ${oneLine(place)} (${tests.size} ${tests.size === 1 ? 'test' : 'tests'})`,
  ...gistLines(error, paint),
  ...[...tests].slice(0, MAX_NAMES).map(entry => `  ${titleLine(entry)}`),
  ...(tests.size > MAX_NAMES ? [`    and ${tests.size - MAX_NAMES} more`] : []),
]

/** One test does not fill the list: beyond a few lines that are only its own, its exceptions are counted. */
function byLineThatThrew(entries: Entry[], paint: Paint): string[] {
  const lines: string[] = []
  const soleLines = new Map<Entry, number>()
  for (const [place, group] of groupsByLine(entries)) {
    const [sole] = group.tests.size === 1 ? group.tests : []
    if (sole) soleLines.set(sole, (soleLines.get(sole) ?? 0) + 1)
    if (!sole || (soleLines.get(sole) ?? 0) <= MAX_LINES_OF_ONE_TEST)
      lines.push(...groupLines(place, group, paint))
  }
  for (const entry of entries) {
    const skipped = Math.max(0, (soleLines.get(entry) ?? 0) - MAX_LINES_OF_ONE_TEST)
    const more = entry.errors.reduce((sum, { message }) => sum + countLeftOut(message), skipped)
    if (more > 0)
      lines.push(`${titleLine(entry)} has ${more} more ${more === 1 ? 'exception' : 'exceptions'}`)
  }
  return [
    ...lines,
    ...oneByOne(
      entries.filter(entry => !placeOf(decidingError(entry))),
      paint,
    ),
  ]
}

export function toSummary(entries: Entry[], colour: boolean): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text)
  const section = (title: string, style: Kind, listed: Entry[], linesOf: typeof oneByOne): string[] =>
    listed.length === 0 ? [] : ['', paint(style, `${title} (${listed.length})`), ...linesOf(listed, paint)]
  const ofKind = (kind: Kind): Entry[] => entries.filter(entry => entry.kind === kind)
  return [
    '',
    ...table(entries, paint),
    ...section('Errors', 'error', ofKind('error'), byLineThatThrew),
    ...section('Failures', 'fail', ofKind('fail'), oneByOne),
    ...section('Flaky', 'skip', entries.filter(isFlaky), flaky =>
      flaky.map(entry => `${titleLine(entry)} (passed on retry ${entry.retries})`),
    ),
    '',
  ].join('\n')
}

export function wantsColour(stream: object): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  if (NO_COLOR || process.argv.some(argument => /^--no-colors?$/.test(argument))) return false
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return 'isTTY' in stream && stream.isTTY === true && TERM !== 'dumb'
}

// The entries in the form in which a worker gets them. Vitest sends all of them to each isolated file, so it is small,
// and is made of two long texts, which are quicker to send than many short ones.
import { groupBy } from '../core/base/group-by'
import { JSON } from '../core/base/intrinsics'
import { type BaselineEntry, type TestEntry, textKey } from './entry'

/** What an entry says apart from its file and its test. Many tests run into the same. */
type Finding = Omit<TestEntry, 'test'>

type PackedFile = [file: string, isGone: boolean, entries: [test: string, finding: number][]]

export interface PackedEntries {
  /** Each line is a `Finding` as JSON. Entries refer to it by its position. */
  findings: string
  /** Each line is a `PackedFile` as JSON. */
  files: string
}

/** The fields that a team has added to an entry mean nothing to a worker, and are left out. */
function findingOf({ exception, thrownIn, messageDetail, placeCount, unhandledCount }: TestEntry): string {
  const finding = { exception, thrownIn, messageDetail, placeCount, unhandledCount }
  return JSON.stringify(finding satisfies Record<keyof Finding, unknown>)
}

export function packEntries(entries: BaselineEntry[], isGone: (file: string) => boolean): PackedEntries {
  const positions = new Map<string, number>()
  function positionOf(entry: BaselineEntry): number {
    const finding = findingOf(entry)
    if (!positions.has(finding)) positions.set(finding, positions.size)
    return positions.get(finding) as number
  }
  const files = [...groupBy(entries, ({ file }) => textKey(file))].map(([file, ofFile]): PackedFile => [
    file,
    isGone(file),
    ofFile.map(entry => [entry.test, positionOf(entry)]),
  ])
  return {
    findings: [...positions.keys()].join('\n'),
    files: files.map(file => JSON.stringify(file)).join('\n'),
  }
}

const linesOf = (text: string): string[] => (text ? text.split('\n') : [])

const parseFile = (line: string): PackedFile => JSON.parse(line) as PackedFile

function unpack(packed: PackedEntries, files: PackedFile[]): BaselineEntry[] {
  const findings = linesOf(packed.findings)
  const findingAt = (position: number): Finding => JSON.parse(findings[position] as string) as Finding
  return files.flatMap(([file, , entries]) =>
    entries.map(([test, position]) => ({ file, test, ...findingAt(position) })),
  )
}

/** Only the line of this file is parsed. */
export function entriesOfFile(packed: PackedEntries, file: string): BaselineEntry[] {
  const start = `[${JSON.stringify(textKey(file))},`
  const lines = linesOf(packed.files).filter(line => line.startsWith(start))
  return unpack(packed, lines.map(parseFile))
}

export function entriesOfGoneFiles(packed: PackedEntries): BaselineEntry[] {
  const files = linesOf(packed.files).map(parseFile)
  return unpack(
    packed,
    files.filter(([, isGone]) => isGone),
  )
}

import { existsSync } from 'node:fs'
import type { BaselineEntry } from '../baseline/entry'
import { readBaseline } from '../baseline/files'
import { printBaseline } from '../baseline/format'
import { joinEntries } from '../baseline/join'
import { record } from '../baseline/record'
import { type Review, reviewBaselines } from '../baseline/review'
import { groupBy } from '../core/base/group-by'
import { shortPath } from '../core/base/node'
import { attempt } from '../core/base/values'
import { counted } from '../report/guard-line'
import { printable } from '../report/printable'
import { writeWhole } from '../report/write-whole'
import type { RunRecord } from './messages'

const MAX_DETAIL_LENGTH = 100

function exceptionLine({ exception, messageDetail, thrownIn }: BaselineEntry): string {
  const detail = messageDetail && ` (${messageDetail.slice(0, MAX_DETAIL_LENGTH)})`
  return `${exception}${detail ?? ''}${thrownIn ? `, thrown in ${thrownIn}` : ''}`
}

function testsLine([first, ...others]: BaselineEntry[]): string {
  const { file, test, placeCount = 1, unhandledCount } = first as BaselineEntry
  const remarks = [
    placeCount > 1 && `at ${placeCount} places`,
    unhandledCount && 'unhandled',
    others.length > 0 && `and in ${counted(others.length, 'other test')}`,
  ]
  return [`${file} > ${test}`, ...remarks].filter(Boolean).join(', ')
}

function listOf(unknown: BaselineEntry[]): string[] {
  const lines = [...groupBy(unknown, exceptionLine)].flatMap(([line, entries]) => [
    `  ${line}`,
    `    ${testsLine(entries)}`,
  ])
  return lines.length > 0 ? [`It did not hold these before:\n\n${printable(lines.join('\n'))}`] : []
}

function write(path: string, text: string): void {
  try {
    writeWhole(path, text)
  } catch (cause) {
    throw new Error(`The baseline ${shortPath(path)} cannot be written. ${(cause as Error).message}`, {
      cause,
    })
  }
}

function writeBaseline(review: Review): string[] {
  const { path, baseline, kept, stale } = review
  const { added, unknown } = record(review)
  const entries = joinEntries([...kept, ...added])
  const text = printBaseline({ ...baseline, entries })
  const hasConflict = existsSync(path) && !attempt(() => readBaseline(path))
  const isSame = entries.length === baseline.entries.length && text === printBaseline(baseline)
  if (isSame && !hasConflict) return []
  write(path, text)

  const before = new Set(joinEntries(baseline.entries).map(entry => JSON.stringify(entry)))
  const refined = kept.filter(entry => !before.has(JSON.stringify(entry))).length
  const changes = [
    `${added.length} recorded`,
    `${stale.length} dropped`,
    ...(refined > 0 ? [`${refined} refined`] : []),
  ]
  const onConflict = hasConflict ? ' It has the entries of both sides of the conflict.' : ''
  const total = counted(entries.length, 'entry', 'entries')
  return [
    `${shortPath(path)} now has ${total}: ${changes.join(', ')}.${onConflict} Commit it.`,
    ...listOf(unknown),
  ]
}

/** Brings the baselines up to date with what the run has held back. Returns what there is to say of that. */
export function writeBaselines({ root, runs }: Pick<RunRecord, 'root' | 'runs'>): string[] {
  const changes = reviewBaselines(root, runs, true).flatMap(writeBaseline)
  return changes.length > 0 ? changes : ['The baseline needs no change.']
}

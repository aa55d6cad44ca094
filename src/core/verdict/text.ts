import { Math } from '../base/intrinsics'
import { type Fault, KIND_BY_REASON, type Question } from '../judge/judge'
import { cut, describeNamed, describeThrown } from './describe'
import { notesOn } from './notes'
import type { Related } from './related'
import type { UnfinishedWork } from './unfinished'

const HEADLINES: Record<Fault['reason'], string> = {
  threw: 'the function threw, and it must not.',
  named: 'the function threw the named exception.',
  notAllowed: 'the function threw an exception that is not allowed.',
  brokenAssertion: 'an assertion inside the function broke. That marks a bug, so it is never allowed.',
  other: 'the function threw something other than the named exception, so the test has no answer.',
  predicateThrew: 'the function threw, and so did the predicate that was to judge the exception.',
  ownerUnknown: 'an exception occurred while several checks were pending, so it may belong to any of them.',
  unfinished: 'work that the function started did not end in time, so the test has no answer.',
}
const MAX_LINES_PER_ROW = 30
const MAX_ROWS_LENGTH = 10_000

type Row = [label: string, text: string]

// The bar keeps the runners from reading a quoted "at file:1:2" as a frame of the verdict.
function layOut(rows: Row[]): string {
  const width = Math.max(...rows.map(([label]) => label.length)) + 2
  const lines = rows.map(([label, text]) => {
    const all = text.split(/\r\n?|\n/)
    const shown = all.length > MAX_LINES_PER_ROW ? [...all.slice(0, MAX_LINES_PER_ROW), '…'] : all
    return `  ${`${label}:`.padEnd(width)}${shown.join(`\n${' '.repeat(width)}| `)}`
  })
  return cut(lines.join('\n'), MAX_ROWS_LENGTH)
}

/** The exception, and then its causes and the like. */
export const thrownRows = (thrown: unknown, related: Related[]): Row[] => [
  ['Thrown', describeThrown(thrown, 3000)],
  ...related.map(({ label, value }): Row => [label, describeThrown(value, 400)]),
]

export const noteRows = (notes: string[]): Row[] => notes.map(note => ['Note', note])

/** `more` says that related exceptions were left out. */
export const composeText = (headline: string, rows: Row[], more: boolean): string =>
  `${headline}\n\n${layOut(rows)}${more ? '\n  … and more' : ''}\n`

function rowsOf(fault: Fault, question: Question, related: Related[]): Row[] {
  if (fault.reason === 'unfinished') {
    const { message, advice } = fault.thrown as UnfinishedWork
    return [['Work', message], ...noteRows(advice)]
  }
  const rows: Row[] = []
  if (question.named !== undefined) {
    const named = cut(describeNamed(question.named), 1000)
    rows.push([question.excuses ? 'Allowed' : 'Named', question.exact ? `${named} (no subclasses)` : named])
  }
  return [...rows, ...thrownRows(fault.thrown, related), ...noteRows(notesOn(fault, question))]
}

export function verdictText(fault: Fault, question: Question, related: Related[], more: boolean): string {
  const how = fault.wasLogged ? 'caught and handed to console.error' : 'caught before it reached the check'
  const caught = fault.wasCaught ? ` The exception was ${how}.` : ''
  const headline = `${KIND_BY_REASON[fault.reason].toUpperCase()}: ${HEADLINES[fault.reason]}${caught}`
  return composeText(headline, rowsOf(fault, question, related), more)
}

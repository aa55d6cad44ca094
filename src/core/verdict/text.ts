import { Math } from '../base/intrinsics'
import { type Fault, hasException, type Question } from '../judge/judge'
import { sourceNaming } from './allowance-text'
import { cut, describeNamed, describeThrown } from './describe'
import { headlineOf, MAX_RESULTS } from './headline'
import { notesOn } from './notes'
import type { Related } from './related'
import type { UnfinishedWork } from './unfinished'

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
  rows.length === 0 ? `${headline}\n` : `${headline}\n\n${layOut(rows)}${more ? '\n  … and more' : ''}\n`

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
  const thrown = thrownRows(fault.thrown, related).slice(hasException(fault) ? 0 : 1)
  const outputs = (fault.results ?? [])
    .slice(0, MAX_RESULTS)
    .flatMap(({ output }) => (output ? [output] : []))
  return [...rows, ...thrown, ...outputs, ...noteRows(notesOn(fault, question))]
}

export function verdictText(fault: Fault, question: Question, related: Related[], more: boolean): string {
  const text = composeText(headlineOf(fault), rowsOf(fault, question, related), more)
  // The named exception is what the test guards against.
  if (!fault.canBeAllowed || fault.reason === 'named' || fault.ownerUnknown) return text
  return `${text}\n  If the code means to cause this, add to the options:\n\n    allow: ${sourceNaming(fault.thrown, undefined)}\n`
}

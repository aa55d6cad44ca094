import { withoutCaughtNote } from '../../core/verdict/caught-note'
import { type Fields, fieldsOf, isFailedAssertion, nameOf } from '../../report/assertions'
import type { EntryError } from '../../report/entry'
import { isHelperFailure } from '../../report/helper-assertions'
import {
  isTypeAssertionText,
  isVitestAssertionText,
  isVitestPollTimeout,
  plain,
  wrapsOnlyAssertions,
} from '../../report/message-text'
import { thrownBehind } from '../../report/thrown'
import { QUIET_FIELD } from '../internals/quiet-field'

const MAX_CAUSES = 5

interface Frame {
  method: string
  file: string
  line: number
  column: number
}

const textOf = (field: unknown): string => (typeof field === 'string' ? plain(field) : '')

// Vitest serializes every field of an error, inherited ones too.
function isVitestAssertion(error: Fields): boolean {
  const isCustomMatcher = textOf(error.constructor) === 'Function<JestExtendError>'
  const isSnapshot = error.diffOptions !== undefined
  if (isCustomMatcher || isSnapshot) return true
  const message = withoutCaughtNote(textOf(error.message))
  if (error.name === 'TypeCheckError') return isTypeAssertionText(message)
  if (isVitestPollTimeout(message)) return isFailedAssertion(error.cause, isVitestAssertion)
  if (isHelperFailure(nameOf(error), message, String(error.stack))) return true
  return isVitestAssertionText(message) || wrapsOnlyAssertions(nameOf(error), message, '')
}

/** The source file that a type error is in. */
export function fileOfTypeError(error: unknown): string | undefined {
  const { name, stacks } = fieldsOf(error)
  return name === 'TypeCheckError' ? (stacks as Frame[] | undefined)?.[0]?.file : undefined
}

// `stack` has the lines of the transformed code; `stacks` has those of the source.
function stackOf(error: Fields, causesLeft: number): string {
  const header = `${textOf(nameOf(error)) || 'Error'}: ${textOf(error.message)}`
  const frames = (error.stacks as Frame[] | undefined)?.map(({ method, file, line, column }) =>
    method ? `    at ${method} (${file}:${line}:${column})` : `    at ${file}:${line}:${column}`,
  )
  const diff = error.diff ? [`\n${textOf(error.diff)}\n`] : []
  const own = frames ? [header, ...diff, ...frames].join('\n') : textOf(error.stack) || header
  return error.cause && causesLeft > 0
    ? `${own}\nCaused by: ${stackOf(fieldsOf(error.cause), causesLeft - 1)}`
    : own
}

export function toEntryError(thrown: unknown): EntryError {
  const error = fieldsOf(thrown)
  return {
    name: textOf(nameOf(error)) || 'Error',
    message: textOf(error.message).trimEnd(),
    stack: stackOf(error, MAX_CAUSES),
    thrown: thrownBehind(nameOf(error), textOf(error.message), error[QUIET_FIELD] ?? error.thrownSummary),
    isAssertion: isFailedAssertion(error, isVitestAssertion),
  }
}

import type { EntryError } from '../../report/entry'
import { isVitestAssertionText, isVitestPollTimeout, plain } from '../../report/message-text'

const MAX_CAUSES = 5

/** An error as Vitest serializes it: every field, inherited ones too, or a primitive as it is. */
type Serialized = Record<string, unknown>

interface Frame {
  method: string
  file: string
  line: number
  column: number
}

const fieldsOf = (error: unknown): Serialized =>
  typeof error === 'object' && error !== null ? (error as Serialized) : { message: String(error) }

const textOf = (field: unknown): string => (typeof field === 'string' ? plain(field) : '')

function isAssertion(error: Serialized): boolean {
  if (error.name === 'NoThrowAssertionError') return true
  if (error.name === 'AssertionError') return error.code !== 'ERR_CONTRACT'
  const isCustomMatcher = textOf(error.constructor) === 'Function<JestExtendError>'
  const isSnapshot = error.diffOptions !== undefined
  if (isCustomMatcher || isSnapshot || error.matcherResult !== undefined) return true
  const message = textOf(error.message)
  return isVitestPollTimeout(message) ? isAssertion(fieldsOf(error.cause)) : isVitestAssertionText(message)
}

// `stack` has the lines of the transformed code; `stacks` has those of the source.
function stackOf(error: Serialized, causesLeft: number): string {
  const header = `${textOf(error.name) || 'Error'}: ${textOf(error.message)}`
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
    name: textOf(error.name) || 'Error',
    message: textOf(error.message).trimEnd(),
    stack: stackOf(error, MAX_CAUSES),
    isAssertion: isAssertion(error),
  }
}

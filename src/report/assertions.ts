// Tells a failed assertion by its fields. An error may be the real one, or what a runner has serialized.

export type Fields = Record<string, unknown>

const MAX_DEPTH = 5
const ASSERTION_NAMES = [
  'NoThrowAssertionError',
  'AssertionError',
  'AssertError',
  'ExpectationError',
  'TestingLibraryElementError',
]
const FAILED_PROPERTY = /^Property (?:failed|interrupted) after \d+ tests\n/
const RETURNED_FALSE = 'Property failed by returning false'

export const fieldsOf = (error: unknown): Fields =>
  typeof error === 'object' && error !== null ? (error as Fields) : { message: String(error) }

/** Vitest's printer writes its label into the name of a cause. */
export const nameOf = ({ name }: Fields): string =>
  typeof name === 'string' ? name.replace(/^(?:Caused by: )+/, '') : ''

/** Whether fast-check has found a counterexample. */
export const isFailedProperty = (message: unknown): boolean =>
  typeof message === 'string' && FAILED_PROPERTY.test(message)

/** The errors that a fast-check property or an AggregateError stands for. */
export function wrappedErrors(error: unknown): unknown[] {
  const fields = fieldsOf(error)
  if (isFailedProperty(fields.message)) return fields.cause === undefined ? [] : [fields.cause]
  return nameOf(fields) === 'AggregateError' && Array.isArray(fields.errors) ? fields.errors : []
}

/** `byRunner` knows the failures that only one runner has. */
export function isFailedAssertion(
  error: unknown,
  byRunner?: (fields: Fields) => boolean,
  depth = 0,
): boolean {
  const fields = fieldsOf(error)
  const wrapped = depth < MAX_DEPTH ? wrappedErrors(error) : []
  if (wrapped.length > 0) return wrapped.every(inner => isFailedAssertion(inner, byRunner, depth + 1))
  if (fields.code === 'ERR_ASSERTION') return true
  if (ASSERTION_NAMES.includes(nameOf(fields))) return fields.code !== 'ERR_CONTRACT'
  return (
    fields.matcherResult !== undefined || fields.message === RETURNED_FALSE || byRunner?.(fields) === true
  )
}

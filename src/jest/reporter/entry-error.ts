import { isVerdictName } from '../../core/base/verdict-name'
import { isFailedAssertion, wrappedErrors } from '../../report/assertions'
import type { EntryError } from '../../report/entry'
import { isHelperFailure } from '../../report/helper-assertions'
import {
  isJestAssertionText,
  plain,
  readJestRewrite,
  splitStack,
  withoutJestCause,
  wrapsOnlyAssertions,
} from '../../report/message-text'
import { thrownBehind } from '../../report/thrown'

interface Details {
  name?: unknown
  message?: unknown
  thrownSummary?: unknown
  /** Set by the setup line, since neither a cause nor members arrive from a worker. */
  wrapsFailedAssertion?: unknown
}

// jest-jasmine2 wraps each error in a result, and keeps only the text of an AssertionError.
function unwrapJasmine(details: unknown): Details {
  const { passed, error } = Object(details) as { passed?: unknown; error?: unknown }
  if (passed !== false || error === undefined) return Object(details) as Details
  return (typeof error === 'string' ? { message: error } : Object(error)) as Details
}

/** From a worker, only an error's own enumerable fields arrive, beside its stack as text. */
export function toEntryError(text: string, details?: unknown): EntryError {
  const stack = plain(text)
  const fields = unwrapJasmine(details)
  const rewrite = Object.keys(fields).join() === 'message' ? readJestRewrite(stack) : undefined
  if (rewrite)
    return { name: 'AssertionError', message: rewrite.message, stack, isAssertion: !rewrite.isContract }

  const { name, message } = splitStack(stack, Object.hasOwn(fields, 'name') ? String(fields.name) : undefined)
  const isAssertion =
    fields.wrapsFailedAssertion === true ||
    isFailedAssertion(fields) ||
    isJestAssertionText(message) ||
    // A message that was set after the stack had been read is only among the fields.
    isHelperFailure(name, typeof fields.message === 'string' ? plain(fields.message) : message, stack) ||
    (wrappedErrors(fields).length === 0 && wrapsOnlyAssertions(name, message, stack))
  const thrown = thrownBehind(name, message, fields.thrownSummary)
  return { name, message, stack: isVerdictName(name) ? withoutJestCause(stack) : stack, thrown, isAssertion }
}

import { isVerdict } from '../matchers/base/errors'
import { THROWN_HERE, throwingLocation } from '../matchers/verdict/throwing-line'
import { replaceErrors } from './internals'

/**
 * Jest prints a cause in full, and draws a code frame for it. The verdict has told of the exception
 * already, so Jest gets a copy whose cause only points at the line that threw.
 */
function printableCopy(error: unknown): unknown {
  if (!isVerdict(error) || !('cause' in error)) return error
  const location = throwingLocation(error)
  const cause = Object.assign(new Error('The line that threw'), {
    stack: `The line that threw\n    at [${THROWN_HERE}] (${location})`,
  })
  const Verdict = error.constructor as ErrorConstructor
  return Object.assign(new Verdict(error.message, location ? { cause } : {}), { stack: error.stack })
}

/** Call it on a list of errors that Jest is about to print. */
export const prepareForPrinting = (errors: unknown[]): void => replaceErrors(errors, printableCopy)

import { isVerdict } from '../core/base/errors'
import { Object } from '../core/base/intrinsics'
import { patch } from '../core/base/patch'
import { attempt, read } from '../core/base/values'
import { throwingLocation, THROWN_HERE } from '../core/verdict/throwing-line'
import { isFailedAssertion, wrappedErrors } from '../report/assertions'
import { replaceErrors } from './internals/errors'

const POINTER = 'The line that threw'

/**
 * Jest prints a cause in full, and draws a code frame for it. The verdict describes the exception
 * already, so Jest gets a copy whose cause only points at the line that threw.
 */
export function printableCopy(error: unknown): unknown {
  if (!isVerdict(error) || !('cause' in error) || read(error.cause, 'message') === POINTER) return error
  const location = throwingLocation(error)
  const cause = Object.assign(new Error(POINTER), {
    stack: `${POINTER}\n    at [${THROWN_HERE}] (${location})`,
  })
  const Verdict = error.constructor as ErrorConstructor
  return Object.assign(new Verdict(error.message, location ? { cause } : {}), error, { stack: error.stack })
}

// Neither a cause nor the members of an AggregateError leave a worker, so our reporter is informed here.
function markWrappedAssertion(error: unknown): void {
  if (wrappedErrors(error).length > 0 && isFailedAssertion(error))
    patch('Jest: error.wrapsFailedAssertion', error as object, 'wrapsFailedAssertion', { value: true })
}

/** Call it on a list of errors that Jest is about to report. */
export function prepareForPrinting(errors: unknown[]): void {
  replaceErrors(errors, error => {
    attempt(() => markWrappedAssertion(error))
    return printableCopy(error)
  })
}

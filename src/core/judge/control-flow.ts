// The Errors with which a sound program steers itself. They are caught on purpose, so `caught: 'all'` leaves them out.
import { inheritsFrom, read, readData } from '../base/values'

const textIn = (error: unknown, key: string): string => {
  const field = readData(error, key)
  return typeof field === 'string' ? field : ''
}

/** A DOMException has a getter for its name, which is none of the program's. */
const nameOf = (error: unknown): unknown =>
  inheritsFrom(error, 'DOMException') ? read(error, 'name') : readData(error, 'name')

const isAbort = (error: unknown): boolean =>
  nameOf(error) === 'AbortError' || /^(?:ABORT_ERR|ERR_CANCELED)$/.test(textIn(error, 'code'))

/** A framework throws these through user code, to suspend a component or to leave a handler with a status below 500. */
const isSignal = (error: unknown): boolean =>
  textIn(error, 'message').includes('This is not a real error') ||
  /;[34]\d\d(?:;|$)/.test(textIn(error, 'digest'))

function isRefusal(error: unknown): boolean {
  const status = [readData(error, 'status'), readData(error, 'statusCode')].find(
    one => typeof one === 'number',
  )
  // A child process has a `status` too, which is its exit code.
  return status !== undefined && status >= 300 && status < 500
}

/** A refusal is meant only if user code throws it. One that comes by a client's promise is a failed request. */
export const isControlFlow = (error: unknown, isThrownByUserCode: boolean): boolean =>
  isAbort(error) || isSignal(error) || (isThrownByUserCode && isRefusal(error))

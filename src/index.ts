export { NoThrowAssertionError, NoThrowUsageError, UnexpectedThrowError } from './matchers/errors'
export { checkNoThrow, expectNoThrow } from './matchers/functions'
export type { Named, NoThrowOptions, NoThrowResult } from './matchers/types'

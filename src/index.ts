export { NoThrowAssertionError, NoThrowUsageError, UnexpectedThrowError } from './matchers/base/errors'
export { checkNoThrow, expectNoThrow } from './matchers/functions'
export type { Named, NoThrowOptions, NoThrowResult } from './matchers/base/types'

export { NoThrowAssertionError, NoThrowUsageError, UnexpectedThrowError } from './core/base/errors'
export { checkNoThrow, expectNoThrow } from './matchers/functions'
export type { Named, NoThrowOptions, NoThrowResult } from './core/base/types'

import type { Named } from '../core/base/types'
import type { TestOwner } from '../core/observe/work/origin'
import type { Finding } from './finding'

/** What the guard knows of one test, or of the file for all that is no one test's. */
export interface Account<Test> extends TestOwner {
  readonly test: Test | undefined
  readonly allowed: Named[]
  findings: Finding[]
  /** What the test has asserted to happen. */
  expects?: 'throw' | 'rejection'
  /** The errors that this try had by itself as it ended. Jest rewrites some of them later. */
  ownErrors?: unknown[]
  /** The errors that the guard has put into the result of this try. */
  given: unknown[]
}

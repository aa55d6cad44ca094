import { type CallSite, callSite } from '../core/base/frames'
import type { Named } from '../core/base/types'
import { listenOnWindow } from '../core/observe/window/listener'
import type { TestOwner } from '../core/observe/work/origin'
import type { Work } from '../core/observe/work/work'
import type { Finding } from './finding'
import type { Leftovers } from './leftovers'

/** What the guard knows of one test, or of the file for all that is no one test's. */
export class Account<Test> implements TestOwner {
  readonly allowed: Named[] = []
  findings: Finding[] = []
  hasEnded = false
  /** What the test has asserted to happen. */
  expects: 'throw' | 'rejection' | undefined
  /** The errors that this try had by itself as it ended. Jest rewrites some of them later. */
  ownErrors: unknown[] = []
  /** The errors that the guard has put into the result of this try. */
  given: unknown[] = []

  constructor(
    readonly test: Test | undefined,
    readonly title: string,
    readonly file: TestOwner | undefined,
    readonly leftovers: Leftovers<Account<Test>>,
  ) {}

  siteFor(type: string): CallSite | undefined {
    return this.leftovers.mayFail(type) ? callSite(100) : undefined
  }

  addWork(work: Work): void {
    this.leftovers.add(work, this)
    // Vitest tells of no moment between a beforeEach and its test, but sets the test's timer there.
    listenOnWindow()
  }
}

import type { Named } from '../core/base/types'
import type { TestOwner } from '../core/observe/work/origin'
import type { Work } from '../core/observe/work/work'
import type { Finding } from './finding'

/** What the guard knows of one test, or of the file for all that is no one test's. */
export class Account<Test> implements TestOwner {
  findings: Finding[] = []
  allowed: Named[] = []
  /** Whether the test asserts that something throws or rejects. */
  expectsThrow = false
  /** The exceptions that its checks have dealt with. */
  judged: WeakSet<object> | undefined
  /** The errors that the guard has put into the result of this try. */
  given: unknown[] = []
  #foundByEndOfTry = 0

  constructor(
    readonly test: Test | undefined,
    readonly title: string,
    readonly addWork: (work: Work) => void,
  ) {}

  /** A retry erases what its own earlier try was red for. What came later than that still counts. */
  beginTry(): void {
    this.findings.splice(0, this.#foundByEndOfTry)
    this.#foundByEndOfTry = 0
    this.given = []
  }

  endTry(isClean: boolean): void {
    if (isClean) this.findings = []
    this.#foundByEndOfTry = this.findings.length
  }
}

import { isObject } from '../core/base/values'
import { withNote } from '../core/verdict/with-note'
import type { Account } from './account'
import type { Finding } from './finding'
import { unforgiven } from './forgiveness'
import { newsAmong } from './said-once'
import type { Settings } from './settings'
import { errorFor } from './verdict'

const MAX_ERRORS = 10

/** The findings of one file, and the errors that they come to. */
export class Ledger<Test> {
  /** The accounts that have had a finding. */
  readonly troubled = new Set<Account<Test>>()
  // An exception may be thrown by one test's work, and then judged or lost by another's.
  readonly #spokenFor = new WeakMap<object, Finding | undefined>()

  constructor(
    readonly settings: Settings,
    readonly importOf: (name: string) => string,
  ) {}

  add(account: Account<Test>, finding: Finding): void {
    const { exception, atThrow } = finding
    // An exit or a report on the window may go on to `process`, but its first route says more.
    const earlier = account.findings.findLast(other => other.exception === exception)
    if (earlier?.route === 'exit' || earlier?.route === 'window') finding.route = earlier.route
    if (!atThrow && isObject(exception) && finding.route !== 'window') this.#spokenFor.set(exception, finding)
    account.findings.push(finding)
    this.troubled.add(account)
  }

  /** A check, the window or the test's own listener has got `exception`, so no `catch` hides it. */
  leave(exception: unknown): void {
    if (isObject(exception)) this.#spokenFor.set(exception, undefined)
  }

  /** The errors to report for `account`, beside those that it has by itself. What is forgiven now stays so. */
  errorsOf(account: Account<Test>, laterErrors: unknown[] = []): unknown[] {
    account.findings = unforgiven(account.findings, {
      allowed: [...this.settings.allowed, ...account.allowed],
      expects: account.expects,
      isSpokenFor: exception =>
        this.#spokenFor.has(exception as object) && !this.#spokenFor.get(exception as object)?.isDropped?.(),
    })
    for (const finding of account.findings) {
      finding.isReported = true
      this.leave(finding.fault?.predicateThrew)
    }
    const news = newsAmong(account.findings, [...account.ownErrors, ...laterErrors])
    const pasting = {
      isTest: account.test !== undefined,
      testFile: (account.file ?? account).title,
      importOf: this.importOf,
    }
    const errors = news.slice(0, MAX_ERRORS).map(finding => errorFor(finding, pasting))
    if (news.length > MAX_ERRORS)
      errors.push(
        withNote(
          errors.pop(),
          `Only the first ${MAX_ERRORS} exceptions are shown, and ${news.length - MAX_ERRORS} more are left.`,
        ),
      )
    return errors
  }
}

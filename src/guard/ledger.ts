import { isObject, read } from '../core/base/values'
import { judge } from '../core/judge/judge'
import { passesThrough } from '../core/judge/special-exceptions'
import type { Account } from './account'
import type { Finding } from './finding'
import { newsAmong } from './said-once'
import type { Settings } from './settings'
import { guardVerdict } from './verdict'

const MAX_ERRORS = 10

/** A failed assertion that strays, or a check's verdict, is reported as it is. */
const staysItself = (exception: unknown): boolean =>
  passesThrough(exception) || read(exception, 'code') === 'ERR_ASSERTION'

/** The findings of one file, and the errors that they come to. */
export class Ledger<Test> {
  /** The accounts that have had a finding. */
  readonly troubled = new Set<Account<Test>>()
  // An exception may be thrown by one test's work, and then judged or lost by another's.
  readonly #judged = new WeakSet<object>()
  readonly #latest = new WeakMap<object, Finding>()

  constructor(readonly settings: Settings) {}

  add(account: Account<Test>, finding: Finding): void {
    const { exception } = finding
    if (isObject(exception)) {
      if (this.#latest.get(exception)?.route === 'exit') finding.route = 'exit'
      this.#latest.set(exception, finding)
    }
    account.findings.push(finding)
    this.troubled.add(account)
  }

  /** A check has dealt with `exception`. What only passes through a check is still on its way. */
  leave(account: Account<Test>, exception: unknown): void {
    if (!isObject(exception) || passesThrough(exception)) return
    this.#judged.add(exception)
    ;(account.judged ??= new WeakSet()).add(exception)
  }

  #isSpokenFor(exception: unknown): boolean {
    const latest = this.#latest.get(exception as object)
    return this.#judged.has(exception as object) || (latest?.atThrow === false && !latest.isHandled?.())
  }

  /** The errors to report for `account`, beside those that it has by itself. */
  errorsOf(account: Account<Test>, ownErrors: unknown[]): unknown[] {
    if (account.findings.length === 0) return []
    const question = { named: [...this.settings.allowed, ...account.allowed], excuses: true, exact: false }
    const isOpen = ({ exception, atThrow, isLeftAlone, isHandled }: Finding): boolean =>
      atThrow
        ? !account.expectsThrow
        : !(isLeftAlone?.() || isHandled?.() || account.judged?.has(exception as object))

    const errors = new Map<Finding, () => unknown>()
    for (const finding of account.findings.filter(isOpen)) {
      const { exception } = finding
      if (staysItself(exception)) {
        errors.set(finding, () => exception)
        continue
      }
      const fault = judge(exception, question)
      if (fault) errors.set(finding, () => guardVerdict(finding, fault, account.test !== undefined))
      this.leave(account, fault?.predicateThrew)
    }
    return newsAmong([...errors.keys()], ownErrors, exception => this.#isSpokenFor(exception))
      .slice(0, MAX_ERRORS)
      .map(finding => errors.get(finding)?.())
  }
}

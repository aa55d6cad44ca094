import { isObject } from '../../core/base/values'
import { debugLine } from './debug-line'
import { withoutDuplicates } from './duplicates'
import type { Finding, Route } from './finding'
import { decide } from './ignored'
import type { Settings } from './settings'
import type { TestRecord } from './test-record'

/** Keeps the findings of one file on the records of its tests, until they are ignored or reported. */
export class Findings<Test> {
  readonly recordsWithFindings = new Set<TestRecord<Test>>()
  /**
   * The exceptions that no `catch` hides, each with the finding that reports it as unhandled, if there is one.
   * They are kept for the file, since one test's work may throw what another's check judges.
   */
  readonly #handled = new WeakMap<object, Finding | undefined>()
  /** An exit or an error on the window may go on to `process`, but its first route says more. */
  readonly #firstRoutes = new Map<TestRecord<Test>, Map<unknown, Route>>()

  readonly #advice = new WeakMap<object, () => string | undefined>()

  constructor(
    readonly settings: Settings,
    readonly placeOf: (exception: unknown) => string | undefined,
    readonly debug: ((line: string) => void) | undefined,
  ) {}

  add(record: TestRecord<Test>, seen: Finding): void {
    const { exception, atThrow } = seen
    const firstRoutes = this.#firstRoutes.get(record) ?? new Map<unknown, Route>()
    const finding = {
      ...seen,
      place: this.placeOf(exception),
      route: firstRoutes.get(exception) ?? seen.route,
    }
    if (finding.route === 'exit' || finding.route === 'window')
      this.#firstRoutes.set(record, firstRoutes.set(exception, finding.route))
    if (!atThrow && isObject(exception) && finding.route !== 'window') this.#handled.set(exception, finding)
    record.findings.push(finding)
    this.recordsWithFindings.add(record)
  }

  /** A check, the window or a listener has got `exception`, so no `catch` hides it. */
  markHandled(exception: unknown): void {
    if (isObject(exception)) this.#handled.set(exception, undefined)
  }

  advise(exception: unknown, advice: () => string | undefined): void {
    if (isObject(exception)) this.#advice.set(exception, advice)
  }

  #adviceOn(exception: unknown): string | undefined {
    return isObject(exception) ? this.#advice.get(exception)?.() : undefined
  }

  #isHandledElsewhere(exception: unknown): boolean {
    return isObject(exception) && this.#handled.has(exception) && !this.#handled.get(exception)?.isDropped?.()
  }

  /** Drops the findings that are ignored, for good, and returns those to report beside `testErrors`. */
  review(record: TestRecord<Test>, testErrors: unknown[]): Finding[] {
    const decisions = decide(record.findings, {
      allowed: [...this.settings.allowed, ...record.allowed],
      asserted: record.asserted,
      isHandledElsewhere: exception => this.#isHandledElsewhere(exception),
    })
    const kept: Finding[] = []
    for (const { finding, reason, fault } of decisions) {
      if (reason) {
        this.logIgnored(record, finding, reason)
        continue
      }
      kept.push(
        Object.assign(finding, {
          fault,
          fix: finding.fix ?? this.#adviceOn(finding.exception),
          isReported: true,
        }),
      )
      // If an allowance's predicate has crashed, this verdict shows that, so the crash needs no second one.
      this.markHandled(fault?.predicateThrew)
    }
    this.#keepOnly(record, kept)
    return withoutDuplicates(kept, testErrors)
  }

  logIgnored(record: TestRecord<Test>, finding: Finding, reason: string): void {
    this.debug?.(debugLine(record, finding, reason))
  }

  /** Call it after the last review, since until then a retry or an allowance can change the outcome. */
  logKept(record: TestRecord<Test>, reported: Finding[]): void {
    if (!this.debug) return
    for (const finding of record.findings)
      this.debug(
        debugLine(record, finding, reported.includes(finding) ? undefined : 'another error says the same'),
      )
  }

  /** Drops the findings for which `isErased` holds. */
  erase(record: TestRecord<Test>, reason: string, isErased: (finding: Finding) => boolean): void {
    for (const finding of record.findings.filter(isErased)) this.logIgnored(record, finding, reason)
    this.#keepOnly(
      record,
      record.findings.filter(finding => !isErased(finding)),
    )
  }

  #keepOnly(record: TestRecord<Test>, findings: Finding[]): void {
    record.findings = findings
    const routes = this.#firstRoutes.get(record)
    const exceptions = new Set(routes && findings.map(({ exception }) => exception))
    for (const exception of routes?.keys() ?? []) if (!exceptions.has(exception)) routes?.delete(exception)
  }
}

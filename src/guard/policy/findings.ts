import { signatureOf } from '../../core/base/frames'
import type { Named } from '../../core/base/types'
import { isObject, readString } from '../../core/base/values'
import { applyAllowances } from './allowances'
import { receivesAndNames } from './assertions'
import type { FileBaseline } from './baseline'
import { debugLine } from './debug-line'
import { keysReportedBy, withoutDuplicates } from './duplicates'
import { type Finding, keyOf, type Period } from './finding'
import { type Context, type Moment, reasonToIgnore } from './ignored'
import type { Settings } from './settings'
import type { TestRecord } from './test-record'
import type { ThrowPlace } from './throw-place'

const stackOf = ({ exception }: Finding): string | undefined => readString(exception, 'stack')

export interface FindingsSetup {
  settings: Settings
  baseline: FileBaseline
  originsAreCertain: boolean
  isMadeInTestFile: (exception: unknown) => boolean
  placeOf: (exception: unknown) => ThrowPlace | undefined
  debug: ((line: string) => void) | undefined
}

/** Keeps the findings of one file on the records of its tests, until they are ignored or reported. */
export class Findings<Test> {
  readonly recordsWithFindings = new Set<TestRecord<Test>>()
  /**
   * The exceptions that no `catch` hides, each with the finding that reports it as unhandled, if there is one.
   * They are kept for the file, since one test's work may throw what another's check judges.
   */
  readonly #handled = new WeakMap<object, Finding | undefined>()
  readonly #advice = new WeakMap<object, () => string | undefined>()

  constructor(readonly setup: FindingsSetup) {}

  add(record: TestRecord<Test>, finding: Finding): void {
    const { exception, atThrow, advice, heardBy = [] } = finding
    if (advice && isObject(exception)) this.#advice.set(exception, advice)
    if (this.#isIgnored('seen', finding, record)) {
      if (heardBy.length > 0) this.markHandled(exception)
      return
    }
    if (!atThrow && isObject(exception) && finding.route !== 'window') this.#handled.set(exception, finding)
    record.findings.push(finding)
    this.recordsWithFindings.add(record)
  }

  /** A check, the window or a listener has got `exception`, so no `catch` hides it. */
  markHandled(exception: unknown): void {
    if (isObject(exception)) this.#handled.set(exception, undefined)
  }

  /** Drops the findings that are ignored at this moment, for good. */
  drop(moment: Moment, record: TestRecord<Test>, more?: Partial<Context>): void {
    record.findings = record.findings.filter(finding => !this.#isIgnored(moment, finding, record, more))
  }

  /** Drops what the end of a test excuses, and returns the findings to report beside `testErrors`. */
  review(record: TestRecord<Test>, testErrors: unknown[]): Finding[] {
    if (record.findings.length === 0) return []
    keepFirstRoutes(record.findings)
    const allowed = [...this.setup.settings.allowed, ...record.allowed]
    const ofTest = keysReportedBy(testErrors, record.findings)
    // An entry would be of no use for what fails the test by itself, and would take away an expected failure.
    const isInBaseline = (finding: Finding): boolean =>
      !ofTest.has(keyOf(finding)) &&
      (finding.isLate || !record.expectsFailure) &&
      this.setup.baseline.holds(finding, record.fullName)
    this.drop('test ends', record, {
      isInBaseline,
      isNamed: withRepeats(record.findings, isNamedCrash, ({ exception }) => signatureOf(exception)),
      isRepeatedLog: repeatedLogsAmong(record.findings),
      wasPassedOn: this.#passedOnAmong(record.findings),
      isAllowed: finding => this.#isAllowed(finding, allowed),
    })
    record.findings.sort((one, other) => one.order - other.order)
    for (const finding of record.findings) {
      finding.isReported = true
      finding.fix ??= isObject(finding.exception) ? this.#advice.get(finding.exception)?.() : undefined
    }
    return withoutDuplicates(record.findings, testErrors)
  }

  /** The last review of a test. Only now is a duplicate dropped, since the test's own errors may change until then. */
  reviewFinally(record: TestRecord<Test>, testErrors: unknown[]): Finding[] {
    const distinct = new Set(this.review(record, testErrors))
    this.drop('report', record, { isDuplicate: finding => !distinct.has(finding) })
    for (const finding of record.findings) this.setup.debug?.(debugLine(record, finding))
    return record.findings
  }

  #isIgnored(moment: Moment, finding: Finding, test: TestRecord<Test>, more?: Partial<Context>): boolean {
    const {
      originsAreCertain,
      isMadeInTestFile,
      settings: { strict },
      debug,
    } = this.setup
    const reason = reasonToIgnore(moment, finding, {
      test,
      originsAreCertain,
      strict,
      isMadeInTestFile,
      ...more,
    })
    if (reason) debug?.(debugLine(test, finding, reason))
    return reason !== undefined
  }

  /** It also notes on the finding what its verdict needs. */
  #isAllowed(finding: Finding, allowed: Named[]): boolean {
    finding.place ??= this.setup.placeOf(finding.exception)
    const { isAllowed, fault } = applyAllowances(finding, allowed)
    finding.fault = fault
    // If an allowance's predicate has crashed, this verdict shows that, so the crash needs no second one.
    this.markHandled(fault?.predicateThrew)
    return isAllowed
  }

  #isHandledElsewhere(exception: unknown): boolean {
    return (
      isObject(exception) && this.#handled.has(exception) && !this.#handled.get(exception)?.isCancelled?.()
    )
  }

  #passedOnAmong(findings: Finding[]): (finding: Finding) => boolean {
    // The debugger gets only a copy of a crash in the sandbox of an earlier file, so that is known by its stack.
    const unhandledStacks = new Set(findings.filter(one => !one.atThrow && !one.isCancelled?.()).map(stackOf))
    const isHandled = (finding: Finding): boolean =>
      this.#isHandledElsewhere(finding.exception) ||
      (finding.isOfEarlierFile === true && unhandledStacks.has(stackOf(finding)))
    return withRepeats(findings, isHandled, keyOf)
  }
}

const isNamedCrash = ({ route, period, exception }: Finding): boolean =>
  route === 'crash' && period.assertions.some(assertion => receivesAndNames(assertion, exception))

/**
 * A test for the findings at a throw that `applies` to, and for others with their key in their period. A framework
 * may run the line that crashes several times, and hand on only one of the exceptions.
 */
function withRepeats(
  findings: Finding[],
  applies: (finding: Finding) => boolean,
  toKey: (finding: Finding) => string,
): (finding: Finding) => boolean {
  const keysByPeriod = new Map<Period, Set<string>>()
  for (const finding of findings.filter(one => one.atThrow && applies(one)))
    keysByPeriod.set(
      finding.period,
      (keysByPeriod.get(finding.period) ?? new Set<string>()).add(toKey(finding)),
    )
  return finding => finding.atThrow && keysByPeriod.get(finding.period)?.has(toKey(finding)) === true
}

function repeatedLogsAmong(findings: Finding[]): (finding: Finding) => boolean {
  if (findings.every(({ route }) => route !== 'logged')) return () => false
  const others = findings.filter(({ route, isCancelled }) => route !== 'logged' && !isCancelled?.())
  const received = [...new Set(findings.map(({ period }) => period))]
    .flatMap(({ assertions }) => assertions)
    .flatMap(({ received }) => (typeof received === 'object' ? [received] : []))
  const signatures = new Set([...others, ...received].map(({ exception }) => signatureOf(exception)))
  return ({ route, exception }) => route === 'logged' && signatures.has(signatureOf(exception))
}

/** An exit or an error on the window may go on to `process`, but its first route says more. */
function keepFirstRoutes(findings: Finding[]): void {
  const firstRoutes = new Map<unknown, Finding['route']>()
  for (const finding of findings) {
    finding.route = firstRoutes.get(finding.exception) ?? finding.route
    if (finding.route === 'exit' || finding.route === 'window')
      firstRoutes.set(finding.exception, finding.route)
  }
}

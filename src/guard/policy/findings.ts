import { groupBy } from '../../core/base/group-by'
import { readString } from '../../core/base/values'
import { keyOf, repeatsOf, signatureOf } from '../../watch/repeats'
import { isEscape } from '../../watch/sighting'
import { applyAllowances, canBeAllowed } from './allowances'
import { receivesAndNames } from './assertions'
import type { FileBaseline } from './baseline'
import type { Places } from './caught'
import { debugLine } from './debug-line'
import { reportedBy, withoutDuplicates } from './duplicates'
import type { Finding } from './finding'
import { type Context, type Moment, reasonToIgnore } from './ignored'
import type { Settings } from './settings'
import type { TestRecord } from './test-record'

const stackOf = ({ exception }: Finding): string | undefined => readString(exception, 'stack')

export interface FindingsSetup extends Places {
  settings: Settings
  baseline: FileBaseline
  originsAreCertain: boolean
  debug: ((line: string) => void) | undefined
}

/** Keeps the findings of one file on the records of its tests, until they are ignored or reported. */
export class Findings<Test> {
  readonly recordsWithFindings = new Set<TestRecord<Test>>()
  /** What has advice for any verdict on its exception, which may come in a later test. */
  readonly withAdvice: Finding[] = []

  constructor(readonly setup: FindingsSetup) {}

  add(record: TestRecord<Test>, finding: Finding): void {
    if (finding.advice) this.withAdvice.push(finding)
    if (this.#dropFrom([finding], 'seen', record).length === 0) return
    record.findings.push(finding)
    this.recordsWithFindings.add(record)
  }

  /** Drops the findings that are ignored at this moment, for good. */
  drop(moment: Moment, record: TestRecord<Test>, more?: Partial<Context>): void {
    record.findings = this.#dropFrom(record.findings, moment, record, more)
  }

  /** Drops what the end of a test excuses, and returns the findings to report beside `testErrors`. */
  review(record: TestRecord<Test>, testErrors: unknown[]): Finding[] {
    if (record.findings.length === 0) return []
    const ofTest = reportedBy(testErrors, record.findings)
    this.drop('test ends', record, {
      named: withRepeats(record.findings, isNamedCrash, signatureOf),
      repeatedLogs: repeatedLogsAmong(record.findings),
      passedOn: passedOnAmong(record.findings),
    })
    // A predicate that crashes would add a finding meanwhile.
    const standing = [...record.findings]
    for (const finding of standing) this.#applyAllowances(finding, record)
    record.findings = standing
    // An entry would be of no use for what fails the test by itself, and would take away an expected failure.
    const mayBeHeld = (one: Finding): boolean => !ofTest.has(one) && (one.isLate || !record.expectsFailure)
    const staysRed =
      (record.test !== undefined && !record.expectsFailure && testErrors.length > 0) ||
      record.findings.some(one => mayBeHeld(one) && !one.isAllowed && !canBeAllowed(one))
    const held = this.setup.baseline.holdBack(record.findings.filter(mayBeHeld), record, staysRed)
    this.drop('excused', record, { held })

    record.findings.sort((one, other) => one.order - other.order)
    for (const finding of record.findings) {
      finding.isReported = true
      finding.fix ??= finding.history.sightings.findLast(({ advice }) => advice)?.advice?.()
    }
    return withoutDuplicates(record.findings, testErrors)
  }

  /** The last review of a test. Only now is a duplicate dropped, since the test's own errors may change until then. */
  reviewFinally(record: TestRecord<Test>, testErrors: unknown[]): Finding[] {
    const distinct = new Set(this.review(record, testErrors))
    this.drop('report', record, { distinct })
    for (const finding of record.findings) this.setup.debug?.(debugLine(record, finding))
    return record.findings
  }

  #dropFrom(findings: Finding[], moment: Moment, test: TestRecord<Test>, more?: Partial<Context>): Finding[] {
    const { originsAreCertain, isMadeInTestFile, settings, debug } = this.setup
    const context = { test, originsAreCertain, strict: settings.strict, isMadeInTestFile, ...more }
    const kept = []
    for (const finding of findings) {
      const reason = reasonToIgnore(moment, finding, context)
      if (reason) debug?.(debugLine(test, finding, reason))
      else kept.push(finding)
    }
    return kept
  }

  /** Notes on the finding whether it is allowed, and what its verdict needs if it is not. */
  #applyAllowances(finding: Finding, { allowed }: TestRecord<Test>): void {
    finding.place ??= this.setup.placeOf(finding.exception)
    const { isAllowed, fault } = applyAllowances(finding, [...this.setup.settings.allowed, ...allowed])
    finding.isAllowed = isAllowed
    finding.fault = fault
    // If an allowance's predicate has crashed, this verdict shows that, so the crash needs no second one.
    if (fault?.reason === 'predicateThrew') this.setup.historyOf(fault.predicateThrew).judgedBy.add(this)
  }
}

/** The findings that have not escaped and that `applies` to, with their repeats in the same period. */
function withRepeats(
  findings: Finding[],
  applies: (one: Finding) => boolean,
  toKey: (one: Finding) => string,
): Set<Finding> {
  const periods = groupBy(
    findings.filter(one => !isEscape(one)),
    ({ period }) => period,
  )
  return new Set([...periods.values()].flatMap(all => repeatsOf(all.filter(applies), all, toKey)))
}

const isNamedCrash = ({ route, period, exception }: Finding): boolean =>
  route === 'crash' && period.assertions.some(assertion => receivesAndNames(assertion, exception))

function passedOnAmong(findings: Finding[]): Set<Finding> {
  // The debugger gets only a copy of a crash in the sandbox of an earlier file, so that is known by its stack.
  const unhandledStacks = new Set(findings.filter(one => isEscape(one) && !one.isCancelled?.()).map(stackOf))
  const wasPassedOn = (one: Finding): boolean =>
    one.history.wasPassedOn || (one.isOfEarlierFile === true && unhandledStacks.has(stackOf(one)))
  return withRepeats(findings, wasPassedOn, keyOf)
}

function repeatedLogsAmong(findings: Finding[]): Set<{ exception: unknown }> {
  const logs = findings.filter(({ route }) => route === 'logged')
  if (logs.length === 0) return new Set()
  const others = findings.filter(({ route, isCancelled }) => route !== 'logged' && !isCancelled?.())
  const received = [...new Set(findings.map(({ period }) => period))]
    .flatMap(({ assertions }) => assertions)
    .flatMap(({ received }) => (typeof received === 'object' ? [received] : []))
  return new Set(repeatsOf([...others, ...received], logs, signatureOf))
}

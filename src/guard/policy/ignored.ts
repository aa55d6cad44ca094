// Decides, when a test ends, which of its findings turn nothing red. The guard only adds: it may guess about
// an exception that something has caught, but never about one that the runner would have reported.
import type { Named } from '../../core/base/types'
import { isPlainObject, isRegExp, read, readString } from '../../core/base/values'
import { type Fault, judge } from '../../core/judge/judge'
import { passesThrough } from '../../core/judge/special-exceptions'
import { type Finding, keyOf } from './finding'
import type { Asserted } from './test-record'

export interface Excuses {
  allowed: Named[]
  /** What the test has asserted to happen, by period. */
  asserted: Map<number, Asserted>
  /** Whether a check or a listener has got the exception, or it went unhandled and so has another finding. */
  isHandledElsewhere: (exception: unknown) => boolean
}

export interface Decision {
  finding: Finding
  /** Why it is ignored, if it is. */
  reason?: string | undefined
  fault?: Fault | undefined
}

const ALLOWED = 'an allowance names it'

const keyInPeriod = (finding: Finding): string => `${finding.period} ${keyOf(finding)}`

const stackOf = ({ exception }: Finding): string | undefined => readString(exception, 'stack')

function whyMeant(
  finding: Finding,
  asserted: Asserted | undefined,
  handledKeys: Set<string>,
): string | undefined {
  if (finding.isAsserted) return 'it was thrown under an assertion that expects a throw'
  // Nothing links a rejection to the assertion that awaits it, so the whole test is excused.
  if (asserted === 'rejection') return 'the test asserts a rejection'
  if (asserted === 'throw' && finding.route === 'crash') return 'the test asserts a throw'
  if (handledKeys.has(keyInPeriod(finding))) return 'it went on to a check, a listener or another source'
  return undefined
}

/** Whether an allowance with a `stack` pattern names the exception, once its place stands in its stack. */
function isAllowedByPlace({ exception, place }: Finding, allowed: Named[]): boolean {
  if (!place) return false
  return (allowed as unknown[]).flat(Infinity).some(named => {
    if (!isPlainObject(named) || !isRegExp(named.stack) || place.search(named.stack) === -1) return false
    const others = Object.fromEntries(Object.entries(named).filter(([field]) => field !== 'stack'))
    return !judge(exception, { named: others, excuses: true, exact: false })
  })
}

/** A failed assertion or a check's verdict is reported as itself, and can be allowed only if it was caught. */
function applyAllowances(finding: Finding, allowed: Named[]): Decision {
  const { exception, route } = finding
  if (route === 'assertion') {
    const isNamed = judge(exception, { named: allowed, excuses: false, exact: false })?.reason === 'named'
    return { finding, reason: isNamed ? ALLOWED : undefined }
  }
  if (passesThrough(exception) || read(exception, 'code') === 'ERR_ASSERTION') return { finding }
  const fault = judge(exception, { named: allowed, excuses: true, exact: false })
  return fault && !isAllowedByPlace(finding, allowed) ? { finding, fault } : { finding, reason: ALLOWED }
}

export function decide(findings: Finding[], { allowed, asserted, isHandledElsewhere }: Excuses): Decision[] {
  // The debugger gets only a copy of a crash in the sandbox of an earlier file, so that is known by its stack.
  const unhandledStacks = new Set(findings.filter(one => !one.atThrow && !one.isDropped?.()).map(stackOf))
  const wasPassedOn = (finding: Finding): boolean =>
    isHandledElsewhere(finding.exception) ||
    (finding.isOfEarlierFile === true && unhandledStacks.has(stackOf(finding)))
  // A framework may run the line that crashes several times, and hand on only one of the exceptions.
  const handledKeys = new Set(findings.filter(one => one.atThrow && wasPassedOn(one)).map(keyInPeriod))
  return findings.map(finding => {
    if (finding.isDropped?.()) return { finding, reason: 'it was cancelled or handled in time' }
    const reason = finding.atThrow ? whyMeant(finding, asserted.get(finding.period), handledKeys) : undefined
    return reason ? { finding, reason } : applyAllowances(finding, allowed)
  })
}

/**
 * A retry runs the test's work again, so it erases what an earlier attempt was red for by that work. Where origins
 * are not certain, it erases only what something had caught, which the runner would not have reported.
 */
export const isErasedByRetry = (
  { isStartedByTest, isReported, atThrow }: Finding,
  originsAreCertain: boolean,
): boolean => Boolean(isReported && (originsAreCertain ? isStartedByTest : atThrow))

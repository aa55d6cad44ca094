// Every reason for which a finding turns nothing red. The guard only adds: it guesses about what it
// has seen at the throw, and never about what the runner would have heard.
import type { Named } from '../core/base/types'
import { read } from '../core/base/values'
import { judge } from '../core/judge/judge'
import { passesThrough } from '../core/judge/special-exceptions'
import { type Finding, keyOf } from './finding'

export interface Grounds {
  allowed: Named[]
  /** What the test has asserted to happen. */
  expects: 'throw' | 'rejection' | undefined
  /** Whether a check has judged the exception, or it has strayed and so has a finding of its own. */
  isSpokenFor: (exception: unknown) => boolean
}

/** A failed assertion or a check's verdict is reported as itself, and can be allowed only if it was caught. */
function isAllowed(finding: Finding, allowed: Named[]): boolean {
  const { exception, route } = finding
  if (route === 'assertion')
    return judge(exception, { named: allowed, excuses: false, exact: false })?.reason === 'named'
  if (passesThrough(exception) || read(exception, 'code') === 'ERR_ASSERTION') return false
  finding.fault = judge(exception, { named: allowed, excuses: true, exact: false })
  return !finding.fault
}

export function unforgiven(findings: Finding[], { allowed, expects, isSpokenFor }: Grounds): Finding[] {
  // A framework may run the line that crashes several times, and hand on only one of the exceptions.
  const spokenFor = new Set(findings.filter(one => one.atThrow && isSpokenFor(one.exception)).map(keyOf))
  const seemsMeant = (finding: Finding): boolean =>
    finding.isAsserted ||
    expects === 'rejection' ||
    (expects === 'throw' && finding.route === 'crash') ||
    spokenFor.has(keyOf(finding))
  return findings
    .filter(finding => !(finding.atThrow ? seemsMeant(finding) : finding.isDropped?.()))
    .filter(finding => !isAllowed(finding, allowed))
}

/** A retry runs the test's own work again, so it erases what an earlier try was red for by that. */
export const outlastsRetry = ({ isOwn, isReported }: Finding): boolean => !(isOwn && isReported)

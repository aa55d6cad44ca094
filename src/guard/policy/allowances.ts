import { Object } from '../../core/base/intrinsics'
import type { Named } from '../../core/base/types'
import { isPlainObject, isRegExp, read } from '../../core/base/values'
import { matchesText } from '../../core/judge/fields'
import { type Fault, judge } from '../../core/judge/judge'
import { passesThrough } from '../../core/judge/special-exceptions'
import type { Finding } from './finding'
import { placeTexts } from './throw-place'

/** Whether an allowance with a `stack` pattern names the exception, once its place stands in its stack. */
function isAllowedByPlace({ exception, place }: Finding, allowed: Named[]): boolean {
  if (!place) return false
  return (allowed as unknown[]).flat(Infinity).some(named => {
    if (!isPlainObject(named)) return false
    const { stack } = named
    if (!isRegExp(stack) || !placeTexts(place).some(text => matchesText(text, stack))) return false
    const others = Object.fromEntries(Object.entries(named).filter(([field]) => field !== 'stack'))
    return !judge(exception, { named: others, excuses: true, exact: false })
  })
}

/**
 * Whether an allowance names the finding, and if none does, why. A failed assertion or a check's verdict is
 * reported as itself, so it has no fault. It can be allowed only if something has caught it.
 */
export function applyAllowances(finding: Finding, allowed: Named[]): { isAllowed: boolean; fault?: Fault } {
  const { exception, route } = finding
  if (route === 'assertion')
    return {
      isAllowed: judge(exception, { named: allowed, excuses: false, exact: false })?.reason === 'named',
    }
  if (passesThrough(exception) || read(exception, 'code') === 'ERR_ASSERTION') return { isAllowed: false }
  const fault = judge(exception, { named: allowed, excuses: true, exact: false })
  return fault && !isAllowedByPlace(finding, allowed) ? { isAllowed: false, fault } : { isAllowed: true }
}

/** Whether an allowance could excuse a finding that none has. One from an earlier file holds only by the order of files. */
export const canBeAllowed = ({ route, fault, isOfEarlierFile }: Finding): boolean =>
  !isOfEarlierFile && (route === 'assertion' || (fault !== undefined && fault.reason !== 'brokenAssertion'))

import type { CallSite } from '../base/call-site'
import { NoThrowAssertionError, UnexpectedThrowError } from '../base/errors'
import { isInDependency, labelFrame, type PrintedFrame, shownFrames, withFrames } from '../base/frames'
import { Object } from '../base/intrinsics'
import { type Fault, hasException, kindOf, type Question } from '../judge/judge'
import { attachCause } from './cause'
import { cut, summaryOf } from './describe'
import { type Related, relatedTo } from './related'
import { verdictText } from './text'
import { STARTED_HERE, THROWN_HERE } from './throwing-line'

export const MAX_FRAMES = 8
const MAX_ALSO_THROWN = 3

/** It is a plain field, so that it gets from a worker to the reporter, as a cause does not. */
export function attachSummary<E extends Error>(verdict: E, thrown: unknown): E {
  return Object.assign(verdict, { thrownSummary: summaryOf(thrown) })
}

/** The assertion's line comes first, where the runners draw their code frame. The lines that threw follow. */
export function framesFor(site: CallSite | undefined, fault: Fault, related: Related[]): PrintedFrame[] {
  const frames = shownFrames(site).slice(0, MAX_FRAMES)
  const shown = new Set(frames.map(({ location }) => location))

  function add(error: unknown, label: string, count: number): void {
    const all = shownFrames(error)
    // However deep in a library it was thrown, the line in user code is shown.
    const firstOfUser = count > 1 ? all.findIndex(frame => !isInDependency(frame.file)) : -1
    const [top, ...callers] = all.filter((_, index) => index < count || index === firstOfUser)
    if (top === undefined) return
    frames.push(labelFrame(top, label), ...callers.filter(frame => !shown.has(frame.location)))
  }

  add(fault.thrown, fault.reason === 'unfinished' ? STARTED_HERE : THROWN_HERE, MAX_FRAMES)
  add(fault.results?.[0]?.site, 'exited here', 1)
  for (const { label, value } of related) add(value, label.toLowerCase(), 1)
  return frames
}

export function verdictFor(
  fault: Fault,
  question: Question,
  intent: string | undefined,
  site: CallSite,
): Error {
  const { related, more } = relatedTo(fault.thrown)
  if (fault.reason === 'predicateThrew')
    related.push({ label: 'Predicate threw', value: fault.predicateThrew })
  const { alsoThrown = [] } = fault
  related.push(...alsoThrown.slice(0, MAX_ALSO_THROWN).map(value => ({ label: 'Also thrown', value })))

  const text = verdictText(fault, question, related, more || alsoThrown.length > MAX_ALSO_THROWN)
  const Verdict = kindOf(fault) === 'fail' ? NoThrowAssertionError : UnexpectedThrowError
  const verdict = new Verdict(intent ? `${cut(intent, 1000)}\n${text}` : text)
  if (hasException(fault) || !fault.results) attachCause(verdict, fault.thrown)
  if (hasException(fault)) attachSummary(verdict, fault.thrown)
  return withFrames(verdict, framesFor(site, fault, related))
}

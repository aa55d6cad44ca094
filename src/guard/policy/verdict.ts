import { UnexpectedThrowError } from '../../core/base/errors'
import { withFrames } from '../../core/base/frames'
import { Object } from '../../core/base/intrinsics'
import { isError } from '../../core/base/values'
import type { Fault } from '../../core/judge/judge'
import { sourceNaming } from '../../core/verdict/allowance-text'
import { NOT_AN_ERROR } from '../../core/verdict/notes'
import { relatedTo } from '../../core/verdict/related'
import { composeText, noteRows, thrownRows } from '../../core/verdict/text'
import { attachSummary, framesFor } from '../../core/verdict/verdict'
import { withNote } from '../../core/verdict/with-note'
import { canBeAllowed } from './allowances'
import type { Finding } from './finding'
import { placeText } from './throw-place'
import { wordsFor } from './words'

const MAX_ERRORS = 10
const CAUGHT_ASSERTION =
  'This assertion failed, but something caught the exception. Record the call and assert afterwards, or use allowException for a retry loop.'
const LEFTOVER = 'Clear it in the test or an afterEach, use fake timers, or raise the wait option.'
const LATE_ASSERTION = "The values that it saw may be a later test's. Await the work that asserts."

/** Where the allowance that a verdict suggests would be written. */
export interface AllowanceTarget {
  isTest: boolean
  isStory: boolean
  importOf: (name: string) => string
}

function notesOn(
  { exception, note, noteOnBaseline }: Finding,
  { reason, predicateIsFactory }: Fault,
): string[] {
  return [
    note,
    noteOnBaseline,
    !isError(exception) && NOT_AN_ERROR,
    predicateIsFactory && 'An allowance returned a new error or function, which does not count as a match.',
    reason === 'brokenAssertion' && 'A broken assertion marks a bug, so it cannot be allowed.',
  ].filter(text => typeof text === 'string')
}

function allowanceFor(finding: Finding, { isTest, isStory, importOf }: AllowanceTarget): string {
  const { exception, place, mayServeOtherTest } = finding
  const named = sourceNaming(exception, place && placeText(place))
  const isForTest = isTest && !mayServeOtherTest
  if (isForTest && isStory)
    return `\n  If the story means to cause this, allow it there:\n\n    parameters: { allowException: ${named} }\n`
  // A story file cannot import the guard.
  const where = isStory ? 'in a setup file of Vitest' : 'for the file'
  return isForTest
    ? `\n  If the test means to cause this, allow it there:\n\n    ${importOf('allowException')}\n    allowException(${named})\n`
    : `\n  If that is intended, allow it ${where}:\n\n    ${importOf('configureGuard')}\n    configureGuard({ allow: ${named} })\n`
}

/** A failed assertion stays what it is. For the rest there is no assertion to point at, so the stack begins at the throw. */
function errorFor(finding: Finding, target: AllowanceTarget): unknown {
  const { exception, fault, route } = finding
  // An error that is reported as itself has no row for the advice.
  const note = [finding.note, finding.fix, finding.noteOnBaseline].filter(Boolean).join(' ')
  if (route === 'assertion') return withNote(exception, [CAUGHT_ASSERTION, note].filter(Boolean).join('\n'))
  if (!fault)
    return note ? withNote(exception, finding.isLate ? `${note}\n${LATE_ASSERTION}` : note) : exception
  const { related, more } = relatedTo(exception)
  if (fault.reason === 'predicateThrew')
    related.push({ label: 'Predicate threw', value: fault.predicateThrew })
  const rows = thrownRows(exception, related)
  const { headline, fix } = wordsFor(finding, route)
  rows.push(['Fix', finding.fix ?? fix], ...noteRows(notesOn(finding, fault)))
  const allowance = canBeAllowed(finding) ? allowanceFor(finding, target) : ''
  const text = composeText(`ERROR: ${headline}`, rows, more) + allowance
  return withFrames(
    attachSummary(new UnexpectedThrowError(text), exception),
    framesFor(undefined, fault, related),
  )
}

export function errorsFor(findings: Finding[], target: AllowanceTarget): unknown[] {
  const errors = findings.slice(0, MAX_ERRORS).map(finding => errorFor(finding, target))
  const left = findings.length - errors.length
  if (left > 0)
    errors.push(
      withNote(errors.pop(), `Only the first ${MAX_ERRORS} exceptions are shown, and ${left} more are left.`),
    )
  return errors
}

/** `thrown` lists the timers, and has the stack of the first. */
export function leftoverVerdict(thrown: Error): Error {
  const headline = 'ERROR: the test left work behind that outlives its file.'
  const text = composeText(headline, Object.entries({ Work: thrown.message, Fix: LEFTOVER }), false)
  const frames = framesFor(undefined, { reason: 'unfinished', thrown }, [])
  return withFrames(new UnexpectedThrowError(text), frames)
}

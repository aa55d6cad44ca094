import { UnexpectedThrowError } from '../core/base/errors'
import { isError } from '../core/base/values'
import type { Fault } from '../core/judge/judge'
import { unfinishedError } from '../core/observe/background/unfinished'
import type { Work } from '../core/observe/work/work'
import { NOT_AN_ERROR } from '../core/verdict/notes'
import { relatedTo } from '../core/verdict/related'
import { composeText, noteRows, thrownRows } from '../core/verdict/text'
import { framesFor, withFrames } from '../core/verdict/verdict'
import { withNote } from '../core/verdict/with-note'
import { sourceNaming } from './allowance-text'
import type { Finding } from './finding'

const HEADLINES: Record<Finding['route'], string> = {
  assertion: 'This assertion failed, and something caught the exception.',
  uncaughtException: 'an uncaught exception was thrown in a timer or another callback.',
  unhandledRejection: 'a promise was rejected, and nothing handled the rejection.',
  window: 'an exception was reported on the window, as the DOM does when a handler or a timer throws.',
  exit: 'process.exit was called.',
  crash: 'the code crashed, and something caught the exception.',
}

function notesOn({ exception, note }: Finding, { reason, predicateIsFactory }: Fault): string[] {
  return [
    note,
    !isError(exception) && NOT_AN_ERROR,
    predicateIsFactory &&
      'An allowance answered with an error or a function of its own making, which is no match.',
    reason === 'brokenAssertion' && 'A broken assertion marks a bug, so it cannot be allowed.',
  ].filter(text => typeof text === 'string')
}

function adviceOn({ exception }: Finding, isTest: boolean): string {
  const named = sourceNaming(exception)
  return isTest
    ? `If the test means to cause this, add allowException(${named}) to it.`
    : `If that is intended, add configureGuard({ allow: ${named} }) to the file.`
}

/** There is no assertion to point at, so the stack begins at the line that threw. */
function guardVerdict(finding: Finding, fault: Fault, isTest: boolean): Error {
  const { related, more } = relatedTo(finding.exception)
  if (fault.reason === 'predicateThrew')
    related.push({ label: 'Predicate threw', value: fault.predicateThrew })
  const rows = [...thrownRows(finding.exception, related), ...noteRows(notesOn(finding, fault))]
  if (fault.reason !== 'brokenAssertion') rows.push(['Allow', adviceOn(finding, isTest)])
  const text = composeText(`ERROR: ${HEADLINES[finding.route]}`, rows, more)
  return withFrames(new UnexpectedThrowError(text), framesFor(undefined, fault, related))
}

/** A failed assertion stays what it is. */
export function errorFor(finding: Finding, isTest: boolean): unknown {
  const { exception, fault, route } = finding
  if (fault) return guardVerdict(finding, fault, isTest)
  return route === 'assertion'
    ? withNote(exception, `${HEADLINES.assertion} ${adviceOn(finding, isTest)}`)
    : exception
}

export function leftoverVerdict(timers: Work[], wait: number): Error {
  const thrown = unfinishedError(timers, true, wait)
  const advice =
    'The guard has cancelled it. Clear it in the test or an afterEach, use fake timers, or raise the wait option.'
  const text = composeText(
    'ERROR: the test left work behind that outlives its file.',
    [
      ['Work', thrown.message],
      ['Mend', advice],
    ],
    false,
  )
  return withFrames(
    new UnexpectedThrowError(text),
    framesFor(undefined, { reason: 'unfinished', thrown }, []),
  )
}

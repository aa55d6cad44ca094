// The first line of a check's verdict, which says what happened.
import { type Fault, kindOf } from '../judge/judge'

export const MAX_RESULTS = 3

type Words = Partial<Record<Fault['reason'], string>>

const OF_A_THROW: Words = {
  threw: 'the function threw, and it must not.',
  named: 'the function threw the named exception.',
  notAllowed: 'the function threw an exception that is not allowed.',
  brokenAssertion: 'an assertion inside the function broke. That marks a bug, so it is never allowed.',
  other: 'the function threw something other than the named exception, so the test has no answer.',
  predicateThrew: 'the function threw, and so did the predicate that was to judge the exception.',
  unfinished: 'work that the function started did not end in time, so the test has no answer.',
}

/** These follow what has happened, if that is no plain throw. */
const OF_THE_EXCEPTION: Words = {
  named: 'It is the named exception.',
  notAllowed: 'It is not allowed.',
  brokenAssertion: 'It is a broken assertion, which marks a bug and is never allowed.',
  other: 'It is not the named exception, so the test has no answer.',
  predicateThrew: 'The predicate that was to judge it threw too.',
}

const BEHIND_A_RESULT: Words = {
  named: 'The named exception is behind it.',
  other: 'Something other than the named exception is behind it, so the test has no answer.',
  predicateThrew: 'The predicate that was to judge the exception behind it threw too.',
  unexplainedResult: 'No exception was seen behind it, so the test has no answer.',
}

function sentencesOf({
  reason,
  results,
  ownerUnknown,
  wasCaught,
  wasLogged,
  comesFrom,
}: Fault): (string | undefined)[] {
  if (results) {
    const listed = results.slice(0, MAX_RESULTS).map(({ what }) => what)
    if (results.length > MAX_RESULTS) listed.push(`${results.length - MAX_RESULTS} more failed`)
    const doubt = 'Several checks were pending, so the cause may belong to any of them.'
    return [`${listed.join(', and ')}.`, ownerUnknown ? doubt : BEHIND_A_RESULT[reason]]
  }
  const how = wasLogged ? 'caught and handed to console.error' : 'caught before it reached the check'
  if (ownerUnknown)
    return [
      'an exception occurred while several checks were pending, so it may belong to any of them.',
      wasCaught ? `It was ${how}.` : undefined,
    ]
  if (comesFrom && !wasCaught)
    return ['an exception was reported while the check was open.', OF_THE_EXCEPTION[reason]]
  return wasCaught ? [`an exception was ${how}.`, OF_THE_EXCEPTION[reason]] : [OF_A_THROW[reason]]
}

export const headlineOf = (fault: Fault): string =>
  `${kindOf(fault).toUpperCase()}: ${sentencesOf(fault).filter(Boolean).join(' ')}`

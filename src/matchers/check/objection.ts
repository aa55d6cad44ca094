// Why a check does not pass, if it does not.
import { type FailedResult, type Fault, judge, type Question } from '../../core/judge/judge'
import { isBrokenAssertion, passesThrough } from '../../core/judge/special-exceptions'
import { historyOf } from '../../watch/histories'
import type { Recorded } from '../../watch/history'
import { signatureOf, withoutRepeats } from '../../watch/repeats'
import { isEscape } from '../../watch/sighting'
import type { Observation } from '../observe/observation'
import { counts, isFailure, isUnexpectedError } from './caught'

// Telling a repeat takes reading a stack, and a verdict shows only a few exceptions.
const MAX_LOOKED_AT = 100

/** A fault, or an exception that is not ours to judge. */
export type Objection = Fault | { passesThrough: unknown }

/** An exception that counts, or a failed result with the exception behind it, if one is. */
interface Failure {
  fate: Recorded | undefined
  results?: FailedResult[]
  ownerUnknown?: boolean
}

/** The exceptions that may be behind a failed result. The most likely comes first. */
function causesAmong(fates: Recorded[]): Recorded[] {
  const errors = fates.filter(isUnexpectedError).reverse()
  const ranks: ((fate: Recorded) => boolean)[] = [
    fate => isFailure(fate) || fate.route === 'logged',
    ({ history }) => history.reachedBy !== undefined,
    ({ history }) => !history.sightings.every(one => one.staysInLibrary),
  ]
  return (
    [errors.filter(fate => !fate.ownerUnknown), errors]
      .flatMap(pool => ranks.map(rank => pool.filter(rank)))
      .find(({ length }) => length > 0) ?? []
  )
}

/** Each result gets a cause of its own, so that one allowed exception excuses one result. */
function withCauses(results: FailedResult[], fates: Recorded[], { limitsReached }: Observation): Failure[] {
  if (results.length === 0) return []
  // After a limit, the last exception that was seen need not be the last. Beside the plugin, that goes on watching.
  const hasMissedSome = limitsReached.includes('debugger') || limitsReached.includes('throws')
  const causes = hasMissedSome ? [] : causesAmong(fates)
  return results.map((_, index) => ({ fate: causes[index], results }))
}

function failedResults(observation: Observation, fates: Recorded[]): Failure[] {
  const { failed, exitCode, beforeEnd } = observation
  const { answers = [], children = [] } = failed ?? {}
  const ofExitCode = exitCode
    ? withCauses([{ what: `process.exitCode was set to ${exitCode.code}` }], fates, observation)
    : []
  return [
    ...withCauses(
      answers,
      fates.filter(({ history }) => beforeEnd?.has(history)),
      observation,
    ),
    // What has failed in another process is not among the exceptions of this one.
    ...children.map(() => ({ fate: undefined, results: children })),
    ...ofExitCode.map(failure => ({ ...failure, ownerUnknown: exitCode?.ownerUnknown === true })),
  ]
}

/** Whether it comes from the work that the function has started. */
function isOfOwnWork({ origin }: Recorded, { work }: Observation): boolean {
  let owner = origin?.check
  while (owner && owner !== work) owner = owner.outer
  return owner !== undefined
}

/** The first call of `process.exit` by the function of a smoke test. One from elsewhere is an exception like any other. */
function firstExit(observation: Observation, { isSmokeTest }: Question): Recorded | undefined {
  if (!isSmokeTest) return undefined
  const sightings = observation.fates.flatMap(({ history }) => history.sightings)
  return sightings.find(one => one.route === 'exit' && isOfOwnWork(one, observation))
}

/** What stands against a check, in the order in which it decides. */
function failuresOf(observation: Observation, question: Question): Failure[] {
  const { fates } = observation
  const counted = (some: Recorded[]): Failure[] =>
    some.filter(fate => counts(fate, question)).map(fate => ({ fate }))
  const exit = firstExit(observation, question)
  if (!exit) return [...failedResults(observation, fates), ...counted(fates)]

  // A real process would have ended at its first exit, so of what follows only the test's own assertions count.
  const before = fates.slice(
    0,
    fates.findIndex(({ history }) => history === exit.history),
  )
  const after = fates.slice(before.length)
  for (const { history } of after) history.judgedBy.add(observation)
  const code = exit.exitCode
  const results =
    Number(code) === 0 ? [] : [{ what: `process.exit was called with ${code}`, site: exit.exception }]
  return [
    ...withCauses(results, before, observation),
    ...counted([...before, ...after.filter(({ exception }) => passesThrough(exception))]),
  ]
}

/** What one exception means. Nothing if it is excused. */
function faultOf(fate: Recorded, question: Question): Fault | undefined {
  const { exception, route } = fate
  const wasCaught = !isEscape(fate)
  const canBeAllowed = wasCaught && route !== 'exit' && !isBrokenAssertion(exception)
  const { allow, exact } = question
  const unallowed =
    canBeAllowed && allow !== undefined && judge(exception, { named: allow, excuses: true, exact })
  if (unallowed === undefined) return undefined
  const fault = unallowed && unallowed.reason === 'predicateThrew' ? unallowed : judge(exception, question)
  return fault && { ...fault, wasCaught, canBeAllowed, wasLogged: route === 'logged' }
}

/** Only a check that watches its function's work can tell what is not of it. */
function outsideSourceOf(fate: Recorded, observation: Observation): string | undefined {
  const [{ route, origin }, { work, test }] = [fate, observation]
  if (!work || route === 'escaped' || isOfOwnWork(fate, observation)) return undefined
  if (!origin?.test)
    return test
      ? 'work that no test started, such as a shared server'
      : "older work, such as a shared server's or another test's"
  return origin.test === test
    ? 'work that this test started outside the check'
    : `work that the test "${origin.test.title}" started`
}

/** The first failure that is not excused decides. */
export function objectionOf(observation: Observation, question: Question): Objection | undefined {
  const { unfinished } = observation
  const ofUnfinished: Fault | undefined = unfinished && { reason: 'unfinished', thrown: unfinished }
  // Most checks have seen nothing, and have to be quick.
  if (!question.isSmokeTest && observation.fates.length === 0) return ofUnfinished
  const failures = failuresOf(observation, question)
  const fates = failures.flatMap(({ fate }) => fate ?? [])
  for (const { exception, history } of fates) if (!passesThrough(exception)) history.judgedBy.add(observation)

  for (const [index, { fate, results, ownerUnknown = false }] of failures.entries()) {
    if (fate && passesThrough(fate.exception)) return { passesThrough: fate.exception }
    const reason = question.named === undefined ? 'failedResult' : 'unexplainedResult'
    const fault: Fault | undefined = fate ? faultOf(fate, question) : { reason, thrown: undefined }
    if (!fault) continue
    if (fault.reason === 'predicateThrew') historyOf(fault.predicateThrew).judgedBy.add(observation)
    const later = withoutRepeats(
      failures.slice(index, index + MAX_LOOKED_AT).flatMap(one => one.fate ?? []),
      signatureOf,
    )
    return {
      ...fault,
      results,
      comesFrom: fate && outsideSourceOf(fate, observation),
      alsoThrown: later.filter(one => one !== fate).map(one => one.exception),
      ownerUnknown: ownerUnknown || fate?.ownerUnknown === true,
    }
  }
  return firstExit(observation, question) ? undefined : ofUnfinished
}

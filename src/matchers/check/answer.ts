import type { CallSite } from '../../core/base/call-site'
import { NativePromise } from '../../core/base/promises'
import { type Fault, judge, type Question } from '../../core/judge/judge'
import { passesThrough } from '../../core/judge/special-exceptions'
import { verdictFor } from '../../core/verdict/verdict'
import { subscribers } from '../../watch/subscribers'
import { type Observation, wasCaught } from '../observe/observation'
import { stopObserving } from '../observe/observe'
import { CheckPromise } from '../unawaited/check-promise'
import { runner } from '../unawaited/runner-adapter'
import { counts } from './caught'
import type { FamilyMember } from './family-member'

export interface Check<Answer> {
  member: FamilyMember<Answer>
  observation: Observation
  question: Question
  /** What the test says of its intent, in `expect` and in the options. */
  messages: (string | undefined)[]
  site: CallSite
}

/** Why a check does not pass: a fault, or an exception that is not ours to judge. */
type Finding = Fault | { passesThrough: unknown }

/** The first exception that is not excused decides. */
function findingOf({ observation, question }: Check<unknown>): Finding | undefined {
  const { unfinished } = observation
  const sightings = observation.sightings.filter(sighting => counts(sighting, question))
  for (const { exception } of sightings)
    if (!passesThrough(exception)) subscribers.guard?.markHandled(exception)
  for (const [index, sighting] of sightings.entries()) {
    const { exception, ownerUnknown } = sighting
    if (passesThrough(exception)) return { passesThrough: exception }
    const fault = judge(exception, question)
    if (!fault) continue
    if (fault.reason === 'predicateThrew') subscribers.guard?.markHandled(fault.predicateThrew)
    const alsoThrown = sightings.slice(index + 1).map(later => later.exception)
    const reason = ownerUnknown ? 'ownerUnknown' : fault.reason
    return {
      ...fault,
      alsoThrown,
      reason,
      wasCaught: wasCaught(sighting),
      wasLogged: sighting.route === 'logged',
    }
  }
  return unfinished && { reason: 'unfinished', thrown: unfinished }
}

function errorFor(finding: Finding, { question, messages, site }: Check<unknown>): unknown {
  if ('passesThrough' in finding) return finding.passesThrough
  const verdict = verdictFor(finding, question, messages.filter(Boolean).join(': '), site)
  runner.adapter?.prepareForPrinting?.(verdict)
  return verdict
}

function answerWith<Answer>(finding: Finding | undefined, check: Check<Answer>): Answer {
  const { member, observation } = check
  if (!finding) return member.passed(observation.value)
  return member.report && 'reason' in finding
    ? member.report(finding)
    : member.raise(errorFor(finding, check))
}

export const answerNow = <Answer>(check: Check<Answer>): Answer => answerWith(findingOf(check), check)

function abandon(check: Check<unknown>): Error | undefined {
  stopObserving(check.observation)
  const finding = findingOf(check)
  return finding && (errorFor(finding, check) as Error)
}

/** Returns a promise of the answer, which fails the test even if nobody awaits it. */
export function answerLater<Answer>(check: Check<Answer>, soft: boolean): Promise<Answer> {
  const promise = new CheckPromise<Answer>((resolve, reject) => {
    void (check.observation.done ?? NativePromise.resolve()).then(() => {
      try {
        const finding = findingOf(check)
        kept?.concluded(finding === undefined)
        resolve(answerWith(finding, check))
      } catch (error) {
        reject(error)
      }
    }, reject)
  })
  const { member, site, observation } = check
  const kept = runner.adapter
    ?.unawaitedChecks()
    ?.add(promise, { name: member.name, site, soft, test: observation.test, abandon: () => abandon(check) })
  return promise
}

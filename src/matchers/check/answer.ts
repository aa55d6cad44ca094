import type { CallSite } from '../../core/base/call-site'
import { NativePromise } from '../../core/base/intrinsics'
import type { Question } from '../../core/judge/judge'
import { verdictFor } from '../../core/verdict/verdict'
import type { Observation } from '../observe/observation'
import { stopObserving } from '../observe/observe'
import { CheckPromise } from '../unawaited/check-promise'
import { runner, type RunningTest } from '../unawaited/runner-adapter'
import type { FamilyMember } from './family-member'
import { noticeUnseen } from './notices'
import { type Objection, objectionOf } from './objection'

export interface Check<Answer> {
  member: FamilyMember<Answer>
  observation: Observation
  running: RunningTest | undefined
  question: Question
  /** What the test says of its intent, in `expect` and in the options. */
  messages: (string | undefined)[]
  site: CallSite
}

function errorFor(objection: Objection, { question, messages, site }: Check<unknown>): unknown {
  if ('passesThrough' in objection) return objection.passesThrough
  const verdict = verdictFor(objection, question, messages.filter(Boolean).join(': '), site)
  runner.adapter?.prepareForPrinting?.(verdict)
  return verdict
}

function answerWith<Answer>(objection: Objection | undefined, check: Check<Answer>): Answer {
  const { member, observation } = check
  if (!objection) {
    noticeUnseen(observation, member.name, check.running)
    return member.passed(observation.value)
  }
  return member.report && 'reason' in objection
    ? member.report(objection)
    : member.raise(errorFor(objection, check))
}

export const answerNow = <Answer>(check: Check<Answer>): Answer =>
  answerWith(objectionOf(check.observation, check.question), check)

function abandon(check: Check<unknown>): Error | undefined {
  stopObserving(check.observation)
  const objection = objectionOf(check.observation, check.question)
  return objection && (errorFor(objection, check) as Error)
}

/** Returns a promise of the answer, which fails the test even if nobody awaits it. */
export function answerLater<Answer>(check: Check<Answer>, soft: boolean): Promise<Answer> {
  const promise = new CheckPromise<Answer>((resolve, reject) => {
    void (check.observation.done ?? NativePromise.resolve()).then(() => {
      try {
        const objection = objectionOf(check.observation, check.question)
        kept?.concluded(objection === undefined)
        resolve(answerWith(objection, check))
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

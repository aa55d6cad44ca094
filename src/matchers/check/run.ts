import { type CallSite, callSite } from '../../core/base/call-site'
import { now } from '../../core/base/real-timers'
import type { Named, NoThrowOptions, Options } from '../../core/base/types'
import { tagOf } from '../../core/base/values'
import { usageError } from '../../core/verdict/usage-error'
import { observe, type Watching } from '../observe/observe'
import { runner, type RunningTest } from '../unawaited/runner-adapter'
import { answerLater, answerNow, type Check } from './answer'
import type { FamilyMember, MatcherContext } from './family-member'
import { nearMissIn } from './near-miss'
import { noticeOnce } from './notices'
import { callProblem } from './usage'

// The end of the stack tells the adapters whether a test is waiting for the code that made a check.
const FRAMES_TO_RUNNER = 64

export function refuse(name: string, problem: string, subject: unknown, site?: CallSite): Error {
  // The usage error says what matters, so a rejection of the subject must not be reported beside it.
  if (tagOf(subject) === 'Promise') (subject as Promise<unknown>).catch(() => {})
  return usageError(`${name}: ${problem}`, site)
}

function watchingFor(
  member: FamilyMember<unknown>,
  named: Named | undefined,
  options: NoThrowOptions,
  running: RunningTest | undefined,
): Watching {
  const { reported, background, timeout, allowPending, caught } = options
  if (member.isSmokeTest)
    return {
      reported,
      timeout,
      // Turning the debugger on takes some of that time.
      timesOutAt: running?.timeLeft === undefined ? undefined : now() + running.timeLeft,
      watchImports: runner.adapter?.watchImports,
      background: true,
      caughtScope: 'all',
      isSmokeTest: true,
      onlyExplains: !caught,
    }
  // With `true`, only crashes and the exception that a check guards against count.
  const scope = caught !== 'all' && (member.excuses || named === undefined) ? 'crashes' : 'all'
  return { reported, background, timeout, allowPending, caughtScope: caught ? scope : undefined }
}

/** The whole story of a check: vet the call, observe the function, and answer now or later. */
export function runCheck<Answer>(
  member: FamilyMember<Answer>,
  subject: unknown,
  named: Named | undefined,
  given: Options,
  context?: MatcherContext,
): Answer | Promise<Answer> {
  const problem = callProblem(member, subject, named, given)
  if (problem !== undefined) return member.raise(refuse(member.name, problem, subject, context?.error))

  const nearMiss = given === undefined && !member.excuses && nearMissIn(named)
  if (nearMiss) noticeOnce(runner.adapter?.runningTest(), nearMiss, `${member.name} ${nearMiss}`)

  const options: NoThrowOptions = typeof given === 'string' ? { message: given } : (given ?? {})
  // A plain check has no use for it, and has to be quick.
  const running = member.isSmokeTest || options.caught ? runner.adapter?.runningTest() : undefined
  const observation = observe(
    typeof subject === 'function' ? (subject as () => unknown) : () => subject,
    watchingFor(member, named, options, running),
  )
  const isAsync = member.alwaysAsync || observation.done !== undefined
  if (!isAsync && !options.caught && observation.fates.length === 0) return member.passed(observation.value)

  const check: Check<Answer> = {
    member,
    observation,
    running,
    question: {
      named,
      excuses: member.excuses,
      exact: options.exact ?? false,
      isSmokeTest: member.isSmokeTest,
      caught: options.caught,
      allow: options.allow,
    },
    messages: [context && runner.adapter?.expectMessage?.(), options.message],
    site: context?.error ?? callSite(FRAMES_TO_RUNNER),
  }
  return isAsync ? answerLater(check, context?.soft === true) : answerNow(check)
}

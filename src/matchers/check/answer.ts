import type { Form, MatcherContext } from './family-member'
import type { CallSite } from '../base/frames'
import { currentHost } from '../unawaited/runner-adapter'
import { type Fault, judge, type Question } from '../judge/judge'
import { Ledger } from '../unawaited/unawaited-checks'
import { passesThrough } from '../judge/special-exceptions'
import type { Named, NoThrowOptions, Options } from '../base/types'
import { verdictFor } from '../verdict/verdict'

/** What happened, before anyone asks what it means. */
export interface Outcome {
  value?: unknown
  thrown: unknown[]
  /** Lists the background work that outlasted its limit. */
  unfinished?: Error | undefined
}

interface Check<Answer> extends Question {
  form: Form<Answer>
  intent: string | undefined
  site: CallSite
}

/** Records what the verdict will need. Call it while the test's line is still on the stack. */
export function open<Answer>(
  form: Form<Answer>,
  named: Named | undefined,
  options: Options,
  context?: MatcherContext,
): Check<Answer> {
  const { message, exact = false }: NoThrowOptions =
    typeof options === 'string' ? { message: options } : (options ?? {})
  const intent = [context && currentHost()?.expectMessage?.(), message].filter(Boolean).join(': ')
  return { form, named, excuses: form.excuses, exact, intent, site: context?.error ?? new Error() }
}

/** The first exception that is not excused decides. */
function conclude<Answer>(check: Check<Answer>, { value, thrown, unfinished }: Outcome): Answer {
  const { form } = check
  const answer = (fault: Fault): Answer =>
    form.report ? form.report(fault) : form.raise(verdictFor(fault, check, check.intent, check.site))

  for (const [index, exception] of thrown.entries()) {
    if (passesThrough(exception)) return form.raise(exception)
    const fault = judge(exception, check)
    if (fault) return answer({ ...fault, alsoThrown: thrown.slice(index + 1) })
  }
  return unfinished ? answer({ reason: 'unfinished', thrown: unfinished }) : form.passed(value)
}

export function concludeLater<Answer>(
  check: Check<Answer>,
  outcome: Promise<Outcome>,
  context?: MatcherContext,
): Promise<Answer> {
  const answer = outcome.then(happened => conclude(check, happened))
  const ledger = currentHost()?.currentLedger(() => new Ledger())
  return (
    ledger?.follow(answer, { name: check.form.name, site: check.site, soft: context?.soft === true }) ??
    answer
  )
}

export function concludeNow<Answer>(
  check: Check<Answer>,
  outcome: Outcome,
  context?: MatcherContext,
): Answer | Promise<Answer> {
  return check.form.alwaysAsync
    ? concludeLater(check, Promise.resolve(outcome), context)
    : conclude(check, outcome)
}

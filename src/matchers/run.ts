import { backgroundMisuse, runInBackground } from './background/run-in-background'
import type { CallSite } from './frames'
import { currentHost } from './host'
import { type Fault, judge, type Question } from './judge'
import { namedMisuse, optionsMisuse, subjectMisuse } from './misuse'
import { passesThrough } from './origin'
import type { Named, NoThrowOptions, Options } from './types'
import { isThenable, tagOf } from './values'
import { usageError, verdictFor } from './verdict'

/** One member of the family: what it asks, and how it hands over the answer. */
export interface Form<Answer> {
  name: string
  excuses: boolean
  alwaysAsync: boolean
  passed(value: unknown): Answer
  /** Takes a verdict, a usage error or an exception that passes through. */
  raise(error: unknown): Answer
  /** Answers with the fault itself, so that no verdict is made. */
  report?(fault: Fault): Answer
}

/** What the runner tells a matcher. */
export interface MatcherContext {
  isNot?: boolean | undefined
  promise?: string | undefined
  soft?: boolean | undefined
  /** Jest's record of the call, made before `.resolves` goes async. */
  error?: Error | undefined
}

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

export function refuse(name: string, problem: string, subject: unknown, site?: CallSite): Error {
  // The misuse is the news. A rejection of the subject would be a second, stray error.
  if (tagOf(subject) === 'Promise') (subject as Promise<unknown>).catch(() => {})
  return usageError(`${name}: ${problem}`, site)
}

function misuseOf(
  form: Form<unknown>,
  subject: unknown,
  named: unknown,
  options: unknown,
): string | undefined {
  if (named === undefined && form.excuses) {
    return 'name the exceptions that are allowed. If none is, write toNotThrow().'
  }
  return (
    subjectMisuse(subject) ??
    (named === undefined ? undefined : namedMisuse(named)) ??
    (options === undefined ? undefined : optionsMisuse(options))
  )
}

function open<Answer>(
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

function concludeLater<Answer>(
  check: Check<Answer>,
  outcome: Promise<Outcome>,
  context?: MatcherContext,
): Promise<Answer> {
  const answer = outcome.then(happened => conclude(check, happened))
  return (
    currentHost()?.follow(answer, {
      name: check.form.name,
      site: check.site,
      soft: context?.soft === true,
    }) ?? answer
  )
}

async function settle(thenable: unknown): Promise<Outcome> {
  try {
    return { value: await thenable, thrown: [] }
  } catch (thrown) {
    return { thrown: [thrown] }
  }
}

function concludeNow<Answer>(
  check: Check<Answer>,
  outcome: Outcome,
  context?: MatcherContext,
): Answer | Promise<Answer> {
  return check.form.alwaysAsync
    ? concludeLater(check, Promise.resolve(outcome), context)
    : conclude(check, outcome)
}

/** Runs a check. A sync pass allocates nothing and records no stack. */
export function run<Answer>(
  form: Form<Answer>,
  subject: unknown,
  named: Named | undefined,
  options: Options,
  context?: MatcherContext,
): Answer | Promise<Answer> {
  const problem = misuseOf(form, subject, named, options)
  if (problem !== undefined) return form.raise(refuse(form.name, problem, subject, context?.error))

  if (typeof options === 'object' && options.background) {
    const obstacle = backgroundMisuse(subject)
    if (obstacle !== undefined) return form.raise(refuse(form.name, obstacle, subject, context?.error))
    const check = open(form, named, options, context)
    return concludeLater(check, runInBackground(subject as () => unknown, options.timeout), context)
  }

  let value = subject
  try {
    if (typeof subject === 'function') value = (subject as () => unknown)()
  } catch (thrown) {
    return concludeNow(open(form, named, options, context), { thrown: [thrown] }, context)
  }
  if (isThenable(value)) return concludeLater(open(form, named, options, context), settle(value), context)
  if (form.alwaysAsync)
    return concludeNow(open(form, named, options, context), { value, thrown: [] }, context)
  return form.passed(value)
}

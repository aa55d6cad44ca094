import { backgroundMisuse, runInBackground } from './background/run-in-background'
import type { CallSite } from './frames'
import { currentHost } from './host'
import { type Fault, judge, type Question } from './judge'
import { isUsualCall, namedMisuse, optionsMisuse, subjectMisuse } from './misuse'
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

async function settle(value: unknown): Promise<Outcome> {
  try {
    return { value: isThenable(value) ? await value : value, thrown: [] }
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

const call = <Answer>(
  form: Form<Answer>,
  fn: () => unknown,
  named: Named | undefined,
  options: Options,
  context?: MatcherContext,
): Answer | Promise<Answer> => {
  let value
  try {
    value = fn()
  } catch (thrown) {
    return concludeNow(open(form, named, options, context), { thrown: [thrown] }, context)
  }
  if (!form.alwaysAsync && !isThenable(value)) return form.passed(value)
  return concludeLater(open(form, named, options, context), settle(value), context)
}

function vetAndRun<Answer>(
  form: Form<Answer>,
  subject: unknown,
  named: Named | undefined,
  options: Options,
  context?: MatcherContext,
): Answer | Promise<Answer> {
  const problem = misuseOf(form, subject, named, options)
  if (problem !== undefined) return form.raise(refuse(form.name, problem, subject, context?.error))
  const fn = typeof subject === 'function' ? (subject as () => unknown) : () => subject
  if (typeof options !== 'object' || !options.background) return call(form, fn, named, options, context)

  const obstacle = backgroundMisuse(subject)
  if (obstacle !== undefined) return form.raise(refuse(form.name, obstacle, subject, context?.error))
  return concludeLater(open(form, named, options, context), runInBackground(fn, options.timeout), context)
}

/** Runs a check. The usual path is small and made of constants, so it inlines; its pass allocates nothing. */
export const run = <Answer>(
  form: Form<Answer>,
  subject: unknown,
  named: Named | undefined,
  options: Options,
  context?: MatcherContext,
): Answer | Promise<Answer> =>
  options === undefined && !form.excuses && isUsualCall(subject, named)
    ? call(form, subject, named, options, context)
    : vetAndRun(form, subject, named, options, context)

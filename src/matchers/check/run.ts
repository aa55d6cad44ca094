import { backgroundMisuse, runInBackground } from '../observe/background/run-in-background'
import { concludeLater, concludeNow, open, type Outcome } from './answer'
import type { Form, MatcherContext } from './family-member'
import type { CallSite } from '../base/frames'
import { callMisuse, isUsualCall } from './misuse'
import type { Named, Options } from '../base/types'
import { isThenable, tagOf } from '../base/values'
import { usageError } from '../verdict/verdict'

export function refuse(name: string, problem: string, subject: unknown, site?: CallSite): Error {
  // The misuse is the news. A rejection of the subject would be a second, stray error.
  if (tagOf(subject) === 'Promise') (subject as Promise<unknown>).catch(() => {})
  return usageError(`${name}: ${problem}`, site)
}

async function settle(value: unknown): Promise<Outcome> {
  try {
    return { value: isThenable(value) ? await value : value, thrown: [] }
  } catch (thrown) {
    return { thrown: [thrown] }
  }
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
  const problem = callMisuse(form.excuses, subject, named, options)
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

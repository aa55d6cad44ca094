import type { Form, MatcherContext } from './check/family-member'
import { refuse, run } from './check/run'
import type { Named, Options } from './base/types'

interface MatcherResult {
  pass: boolean
  message: () => string
}

type Matcher = (
  this: MatcherContext,
  subject: unknown,
  named?: Named,
  options?: Options,
) => MatcherResult | Promise<MatcherResult>

const PASS: MatcherResult = { pass: true, message: () => '' }

// A returned failure loses its class, and Jest does not count a matcher that throws. Both runners
// count first and ask for the message next, so that is the moment to throw.
const failure = (error: unknown, isNot = false): MatcherResult => ({
  pass: isNot,
  message() {
    throw error
  },
})

function modifierMisuse(
  { isNot, promise }: MatcherContext,
  named: Named | undefined,
  form: Form<unknown>,
): string | undefined {
  if (isNot) return 'it cannot follow .not. To expect an exception, write toThrow() or .rejects.toThrow().'
  if (promise === 'rejects')
    return 'it cannot follow .rejects. Write await expect(promise).toNotReject(), or .rejects.toThrow() to expect a rejection.'
  if (named === undefined) return undefined
  const instead = form.excuses ? 'toNotThrowExcept(allowed)' : 'toNotReject(named)'
  return `after .resolves the runner takes a rejection first, so it cannot be judged. Leave .resolves out: await expect(promise).${instead}`
}

function runModified(
  form: Form<MatcherResult>,
  context: MatcherContext,
  subject: unknown,
  named?: Named,
  options?: Options,
): ReturnType<Matcher> {
  const problem = modifierMisuse(context, named, form)
  if (problem !== undefined) return failure(refuse(form.name, problem, subject, context.error), context.isNot)
  // As with `.resolves.not.toThrow()`, a function that the promise resolved to is called.
  const hasWork = typeof subject === 'function' || (typeof options === 'object' && options?.background)
  return run(form, hasWork ? subject : () => {}, named, options, context)
}

function matcher(name: string, { excuses = false, alwaysAsync = false } = {}): Matcher {
  const form: Form<MatcherResult> = { name, excuses, alwaysAsync, passed: () => PASS, raise: failure }
  return function (subject, named, options) {
    if (this.isNot || this.promise) return runModified(form, this, subject, named, options)
    return run(form, subject, named, options, this)
  }
}

export const toNotThrow = matcher('toNotThrow')
export const toNotReject = matcher('toNotReject', { alwaysAsync: true })
export const toNotThrowExcept = matcher('toNotThrowExcept', { excuses: true })

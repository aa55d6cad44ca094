import type { Named, Options } from '../core/base/types'
import type { FamilyMember, MatcherContext } from './check/family-member'
import { asymmetricProblem, modifierProblem } from './check/modifier-usage'
import { refuse, runCheck } from './check/run'
import { namedAndOptions } from './check/usage'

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

function matcher(name: string, { excuses = false, alwaysAsync = false, isSmokeTest = false } = {}): Matcher {
  const member: FamilyMember<MatcherResult> = {
    name,
    excuses,
    alwaysAsync,
    isSmokeTest,
    passed: () => PASS,
    raise: failure,
  }
  return function (subject, first, second) {
    const [named, options] = namedAndOptions(member, first, second)
    // An asymmetric matcher is never asked for its message, so this one is thrown.
    const asAsymmetric = asymmetricProblem(this, name)
    if (asAsymmetric !== undefined) throw refuse(name, asAsymmetric, subject)
    const problem = modifierProblem(this, subject, named, excuses)
    if (problem !== undefined) return failure(refuse(name, problem, subject, this.error), this.isNot)

    // As with `.resolves.not.toThrow()`, a function that the promise resolved to is called.
    const watchesFunction =
      isSmokeTest || (typeof options === 'object' && (options.background || options.caught))
    const isResolvedValue = this.promise && typeof subject !== 'function' && !watchesFunction
    return runCheck(member, isResolvedValue ? () => {} : subject, named, options, this)
  }
}

/**
 * The matcher that passes if the function returns, fails on the named exception, and errors on any other.
 *
 * @example
 * expect.extend({ toNotThrow })
 * expect(() => save(draft)).toNotThrow(DiskFullError)
 */
export const toNotThrow = matcher('toNotThrow')
/**
 * The matcher with the verdict of `toNotThrow`, always as a promise.
 *
 * @example
 * expect.extend({ toNotReject })
 * await expect(upload(draft)).toNotReject()
 */
export const toNotReject = matcher('toNotReject', { alwaysAsync: true })
/**
 * The matcher that passes if the function returns or throws what is allowed.
 *
 * @example
 * expect.extend({ toNotThrowExcept })
 * expect(() => JSON.parse(input)).toNotThrowExcept(SyntaxError)
 */
export const toNotThrowExcept = matcher('toNotThrowExcept', { excuses: true })
/**
 * The matcher for smoke tests, which also waits for the work that the function starts.
 *
 * @example
 * expect.extend({ toRunCleanly })
 * await expect(sendReminders).toRunCleanly()
 */
export const toRunCleanly = matcher('toRunCleanly', { alwaysAsync: true, isSmokeTest: true })

// Usage errors in how a matcher is reached, as opposed to what it is given.
import type { MatcherContext } from './family-member'

export function asymmetricProblem(context: MatcherContext, name: string): string | undefined {
  // Runners give every other matcher a `promise`, if only an empty one.
  if (context.promise !== undefined || !('equals' in context)) return undefined
  return `it is no asymmetric matcher, since those can neither wait nor tell a fail from an error. Check the function itself: expect(object.method).${name}()`
}

export function modifierProblem(
  { isNot, promise, poll }: MatcherContext,
  subject: unknown,
  named: unknown,
  excuses: boolean,
): string | undefined {
  if (isNot) return 'it cannot follow .not. To expect an exception, write toThrow() or .rejects.toThrow().'
  if (poll && typeof subject !== 'function')
    return 'expect.poll calls the function itself, so its exceptions cannot be judged. To retry until it stops throwing, write await vi.waitFor(() => expectNoThrow(fn)).'
  if (promise === 'rejects')
    return 'it cannot follow .rejects. Write await expect(promise).toNotReject(), or .rejects.toThrow() to expect a rejection.'
  if (!promise || named === undefined) return undefined
  const instead = excuses ? 'toNotThrowExcept(allowed)' : 'toNotReject(named)'
  return `after .resolves the runner takes a rejection first, so it cannot be judged. Leave .resolves out: await expect(promise).${instead}`
}

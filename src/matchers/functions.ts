import type { FamilyMember } from './check/family-member'
import { KIND_BY_REASON } from '../core/judge/judge'
import { runCheck } from './check/run'
import type { Named, NoThrowResult, Options, Produced, Subject, Timed } from '../core/base/types'

function raise(error: unknown): never {
  throw error
}

const expecting: FamilyMember<unknown> = {
  name: 'expectNoThrow',
  excuses: false,
  alwaysAsync: false,
  passed: value => value,
  raise,
}

const checking: FamilyMember<NoThrowResult> = {
  name: 'checkNoThrow',
  excuses: false,
  alwaysAsync: false,
  passed: value => ({ kind: 'pass', value }),
  raise,
  report: ({ reason, thrown }) => ({ kind: KIND_BY_REASON[reason], thrown }),
}

/**
 * Runs `subject` and hands back its value. Throws `NoThrowAssertionError` if it throws `named` (or
 * anything, with nothing named), and `UnexpectedThrowError` if it throws something else.
 */
export function expectNoThrow<S extends Subject, B extends boolean = false>(
  subject: S,
  named?: Named,
  options?: Options<B>,
): Timed<S, B, Awaited<Produced<S>>> {
  return runCheck(expecting, subject, named, options) as never
}

/** Like `expectNoThrow`, but answers with the kind instead of throwing a verdict. */
export function checkNoThrow<S extends Subject, B extends boolean = false>(
  subject: S,
  named?: Named,
  options?: Options<B>,
): Timed<S, B, NoThrowResult<Awaited<Produced<S>>>> {
  return runCheck(checking, subject, named, options) as never
}

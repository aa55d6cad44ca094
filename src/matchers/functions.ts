import type {
  BackgroundOptions,
  Named,
  NoThrowResult,
  Options,
  Produced,
  Subject,
  Timed,
} from '../core/base/types'
import { kindOf } from '../core/judge/judge'
import type { FamilyMember } from './check/family-member'
import { runCheck } from './check/run'
import { namedAndOptions } from './check/usage'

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
  report: fault => ({ kind: kindOf(fault), thrown: fault.thrown }),
}

/**
 * The same as `expectNoThrow` with nothing named: options may come first.
 *
 * @example
 * await expectNoThrow(autosave, { background: true })
 */
export function expectNoThrow<S extends Subject, B extends boolean>(
  subject: S,
  options: BackgroundOptions<B>,
): Timed<S, B, Awaited<Produced<S>>>
/**
 * Runs `subject` and hands back its value. Throws `NoThrowAssertionError` if it throws `named` (or anything,
 * with nothing named), and `UnexpectedThrowError` if it throws something else.
 *
 * @example
 * const config = expectNoThrow(() => parse(text), SyntaxError)
 */
export function expectNoThrow<S extends Subject, B extends boolean = false>(
  subject: S,
  named?: Named,
  options?: Options<B>,
): Timed<S, B, Awaited<Produced<S>>>
export function expectNoThrow(subject: Subject, named?: Named, options?: Options): unknown {
  return runCheck(expecting, subject, ...namedAndOptions(expecting, named, options))
}

/**
 * The same as `checkNoThrow` with nothing named: options may come first.
 *
 * @example
 * const { kind } = await checkNoThrow(autosave, { background: true })
 */
export function checkNoThrow<S extends Subject, B extends boolean>(
  subject: S,
  options: BackgroundOptions<B>,
): Timed<S, B, NoThrowResult<Awaited<Produced<S>>>>
/**
 * Like `expectNoThrow`, but answers with the kind instead of throwing a verdict.
 *
 * @example
 * const result = checkNoThrow(() => parse(text), SyntaxError)
 * if (result.kind !== 'pass') console.log(result.thrown)
 */
export function checkNoThrow<S extends Subject, B extends boolean = false>(
  subject: S,
  named?: Named,
  options?: Options<B>,
): Timed<S, B, NoThrowResult<Awaited<Produced<S>>>>
export function checkNoThrow(subject: Subject, named?: Named, options?: Options): unknown {
  return runCheck(checking, subject, ...namedAndOptions(checking, named, options))
}

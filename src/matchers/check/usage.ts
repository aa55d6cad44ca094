import { Array, Object, Reflect } from '../../core/base/intrinsics'
import { BOOLEAN, fieldsProblem, MILLISECONDS, type OptionRule } from '../../core/base/option-rules'
import type { Named, NoThrowOptions, Options } from '../../core/base/types'
import {
  isAsymmetricMatcher,
  isError,
  isPlainObject,
  isRegExp,
  isThenable,
  readString,
  sourceOf,
} from '../../core/base/values'
import { needsNew } from '../../core/judge/classes'
import { describeValue } from '../../core/verdict/describe'
import { throwsObstacle } from '../../watch/throws'
import { NO_TRACKING, nodeApis } from '../../watch/work/node/node-apis'
import type { FamilyMember } from './family-member'

// Each `…Problem` function returns what is wrong and what to write instead, or nothing.

// This is read only once, because in Jest's sandbox every look at a global is slow.
const { toStringTag } = Symbol

const OPTION_RULES: Record<keyof NoThrowOptions, OptionRule> = {
  message: ['a string', value => typeof value === 'string'],
  exact: BOOLEAN,
  background: BOOLEAN,
  allowPending: BOOLEAN,
  reported: BOOLEAN,
  caught: BOOLEAN,
  timeout: MILLISECONDS,
}

const functionKind = (fn: object): string | undefined => readString(fn, toStringTag)

function subjectProblem(subject: unknown): string | undefined {
  if (typeof subject !== 'function') {
    if (isThenable(subject)) return undefined
    return `the subject must be a function or a promise, but it is ${describeValue(subject)}. Pass the call itself, as in () => save(draft), not its result.`
  }
  const kind = functionKind(subject)
  if (kind === 'GeneratorFunction' || kind === 'AsyncGeneratorFunction') {
    const consume =
      kind === 'GeneratorFunction'
        ? '() => [...generate()]'
        : 'async () => { for await (const _ of generate()); }'
    return `the subject is a generator function, and calling one does not run its body. Consume it: ${consume}`
  }
  if ('prototype' in subject && needsNew(subject) && sourceOf(subject).startsWith('class')) {
    return `the subject is a class, and calling one does not run its constructor. Write () => new ${subject.name || 'TheClass'}()`
  }
  return undefined
}

/** Whether it has only options, and one of `keys` among them. Errors have fields such as `message` and `timeout`. */
const hasOptions = (fields: Record<string, unknown>, keys: string[]): boolean =>
  keys.some(key => typeof fields[key] === (key === 'timeout' ? 'number' : 'boolean')) &&
  Object.keys(fields).every(key => Object.hasOwn(OPTION_RULES, key))

const SWITCHES = ['background', 'exact', 'allowPending', 'caught']

/** The exception and the options of a call, whose options may come first if it names nothing. */
export function namedAndOptions(
  { excuses }: FamilyMember<unknown>,
  first: Named | undefined,
  second: Options,
): [Named | undefined, Options] {
  const areOptions =
    !excuses && second === undefined && isPlainObject(first) && hasOptions(first, [...SWITCHES, 'reported'])
  return areOptions ? [undefined, first] : [first, second]
}

function patternProblem(named: unknown): string | undefined {
  if (typeof named === 'string' || isRegExp(named) || isError(named) || isAsymmetricMatcher(named))
    return undefined
  if (Array.isArray(named)) {
    if (named.length === 0) return 'the list of exceptions is empty. Name at least one.'
    return Array.from(named, namedProblem).find(problem => problem !== undefined)
  }
  if (!isPlainObject(named)) {
    return `${describeValue(named)} names no exception. Pass a class, a string, a RegExp, an error, a plain object of fields, an asymmetric matcher, a predicate or a list of those.`
  }
  if (!hasOptions(named, SWITCHES)) return undefined
  return `options stand where the exception belongs. Put the exception first and the options second, or give the options alone.`
}

export function namedProblem(named: unknown): string | undefined {
  if (typeof named !== 'function') return patternProblem(named)
  if (!/^(?:Async|Generator|AsyncGenerator)Function$/.test(functionKind(named) ?? '')) return undefined
  return 'an async or generator function is no predicate, since its answer is always truthy. Write a plain function.'
}

export const matchesEverything = (named: unknown): boolean =>
  Array.isArray(named)
    ? named.some(matchesEverything)
    : named === '' ||
      (isRegExp(named) && named.source === '(?:)') ||
      (isPlainObject(named) && Reflect.ownKeys(named).length === 0)

function excuseProblem(allowed: unknown): string | undefined {
  if (allowed === undefined) return 'name the exceptions that are allowed. If none is, write toNotThrow().'
  if (!matchesEverything(allowed)) return undefined
  return `${describeValue(allowed)} would allow every exception, so the check could not fail. Name a class, a message or a field.`
}

function backgroundProblem(subject: unknown): string | undefined {
  if (typeof subject !== 'function')
    return 'background: true cannot watch a promise, whose work has already begun. Pass the function that starts it.'
  const obstacle =
    '__zone_symbol__Promise' in globalThis
      ? 'cannot watch beside zone.js, whose promises keep a dropped rejection to themselves.'
      : nodeApis()
        ? undefined
        : NO_TRACKING
  return obstacle && `background: true ${obstacle} Return or await the work in the function instead.`
}

function optionsProblem(options: unknown, subject: unknown): string | undefined {
  if (typeof options === 'string') return undefined
  if (!isPlainObject(options)) {
    return `the options must be a message or an object, but they are ${describeValue(options)}. To name several exceptions, put them in a list.`
  }
  const problem = fieldsProblem(options, OPTION_RULES, describeValue)
  if (problem !== undefined) return problem
  if (options.caught && throwsObstacle()) return `caught: true ${throwsObstacle()} Leave the option out.`
  if (options.background) return backgroundProblem(subject)
  if (options.allowPending)
    return 'allowPending is about background work only. Add background: true, or leave it out.'
  if (options.timeout === undefined || options.background !== undefined) return undefined
  return 'timeout limits only the wait for background work. Add background: true, or give the test a timeout.'
}

export function callProblem(
  excuses: boolean,
  subject: unknown,
  named: unknown,
  options: unknown,
): string | undefined {
  return (
    (excuses ? excuseProblem(named) : undefined) ??
    subjectProblem(subject) ??
    (named === undefined ? undefined : namedProblem(named)) ??
    (options === undefined ? undefined : optionsProblem(options, subject))
  )
}

import { Array, Object, Reflect } from '../../core/base/intrinsics'
import { isBrowser } from '../../core/base/node'
import { BOOLEAN, fieldsProblem, MILLISECONDS, type OptionRule } from '../../core/base/option-rules'
import type { Named, NoThrowOptions, Options, SmokeTestOptions } from '../../core/base/types'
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
import { subscribers } from '../../watch/subscribers'
import { throwsObstacle } from '../../watch/throws'
import { NO_TRACKING, nodeApis } from '../../watch/work/node/node-apis'
import type { FamilyMember } from './family-member'

// Each `…Problem` function returns what is wrong and what to write instead, or nothing.

// This is read only once, because in Jest's sandbox every look at a global is slow.
const { toStringTag } = Symbol

const SMOKE_TEST_RULES: Record<keyof SmokeTestOptions, OptionRule> = {
  message: ['a string', value => typeof value === 'string'],
  exact: BOOLEAN,
  reported: BOOLEAN,
  timeout: MILLISECONDS,
  caught: ["true, false or 'all'", value => typeof value === 'boolean' || value === 'all'],
  allow: ['an exception', () => true],
}

const OPTION_RULES: Record<keyof NoThrowOptions, OptionRule> = {
  ...SMOKE_TEST_RULES,
  background: BOOLEAN,
  allowPending: BOOLEAN,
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

const SWITCHES = ['background', 'exact', 'allowPending', 'caught']
/** These are known for options by their values too. */
const FLAGS = [...SWITCHES, 'reported']

export const fitsOption = (value: unknown, option: string): boolean =>
  OPTION_RULES[option as keyof NoThrowOptions][1](value)

/** Whether it has only options, and one of `keys` among them. Errors have fields such as `message` and `timeout`. */
const hasOptions = (fields: Record<string, unknown>, keys: string[]): boolean =>
  keys.some(key => key in fields && (!FLAGS.includes(key) || fitsOption(fields[key], key))) &&
  Object.keys(fields).every(key => Object.hasOwn(OPTION_RULES, key))

/** The exception and the options of a call, whose options may come first if it names nothing. */
export function namedAndOptions(
  { excuses, isSmokeTest }: FamilyMember<unknown>,
  first: Named | undefined,
  second: Options,
): [Named | undefined, Options] {
  const keys = isSmokeTest ? [...FLAGS, 'timeout', 'allow'] : FLAGS
  const areOptions = !excuses && second === undefined && isPlainObject(first) && hasOptions(first, keys)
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

const BESIDE_ZONE = 'cannot watch beside zone.js, whose promises keep a dropped rejection to themselves.'
const OF_A_PROMISE = 'cannot watch a promise, whose work has already begun. Pass the function that starts it.'

const hasZone = (): boolean => '__zone_symbol__Promise' in globalThis

function backgroundProblem(subject: unknown): string | undefined {
  if (typeof subject !== 'function') return `background: true ${OF_A_PROMISE}`
  const obstacle = hasZone() ? BESIDE_ZONE : nodeApis() ? undefined : NO_TRACKING
  return obstacle && `background: true ${obstacle} Return or await the work in the function instead.`
}

function smokeTestProblem(subject: unknown): string | undefined {
  if (typeof subject !== 'function') return `it ${OF_A_PROMISE}`
  const instead = 'Here, return or await the work in the function, and write toNotThrow().'
  if (hasZone()) return `it ${BESIDE_ZONE} ${instead}`
  if (isBrowser && (throwsObstacle() || !subscribers.guard))
    return `in a browser, it works only in a test or a hook, in Chromium, and with the plugin expect-no-throw/vitest/plugin. Add guard() to the plugins of this project.`
  if (!isBrowser && !nodeApis()) return `it ${NO_TRACKING} ${instead}`
  return throwsObstacle() && `it ${throwsObstacle()} ${instead}`
}

function combinationProblem(options: NoThrowOptions, subject: unknown): string | undefined {
  if (options.caught && throwsObstacle())
    return `caught: ${describeValue(options.caught)} ${throwsObstacle()} Leave the option out.`
  if (options.allow !== undefined && !options.caught)
    return 'allow excuses only what is caught or logged. Add the option caught, or write toNotThrowExcept() to allow an exception that escapes.'
  if (options.background) return backgroundProblem(subject)
  if (options.allowPending)
    return 'allowPending is about background work only. Add background: true, or leave it out.'
  if (options.timeout === undefined || options.background !== undefined) return undefined
  return 'timeout limits only the wait for background work. Add background: true, or give the test a timeout.'
}

function optionsProblem(options: unknown, subject: unknown, isSmokeTest = false): string | undefined {
  if (typeof options === 'string') return undefined
  if (!isPlainObject(options)) {
    return `the options must be a message or an object, but they are ${describeValue(options)}. To name several exceptions, put them in a list.`
  }
  return (
    fieldsProblem(options, isSmokeTest ? SMOKE_TEST_RULES : OPTION_RULES, describeValue) ??
    (options.allow === undefined
      ? undefined
      : (excuseProblem(options.allow) ?? namedProblem(options.allow))) ??
    (isSmokeTest ? undefined : combinationProblem(options, subject))
  )
}

export function callProblem(
  { excuses, isSmokeTest }: FamilyMember<unknown>,
  subject: unknown,
  named: unknown,
  options: unknown,
): string | undefined {
  return (
    (excuses ? excuseProblem(named) : undefined) ??
    subjectProblem(subject) ??
    (named === undefined ? undefined : namedProblem(named)) ??
    (options === undefined ? undefined : optionsProblem(options, subject, isSmokeTest)) ??
    (isSmokeTest ? smokeTestProblem(subject) : undefined)
  )
}

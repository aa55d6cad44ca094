// Learns what a test asserts in Jest. Every `expect` takes its matchers from one table, so they are wrapped there.
// The exception is the `toThrow` after `.rejects` or `.resolves`, which Jest makes anew for each assertion.
import { expect } from '@jest/globals'
import { Object } from '../../core/base/intrinsics'
import { wrapCalls } from '../../core/base/patch'
import type { PatchName } from '../../core/base/patch-list'
import { attempt, isObject, read } from '../../core/base/values'
import { observeSubject, runAssertion } from '../../guard/assertion-subjects'
import type { ThrowAssertion } from '../../guard/policy/assertions'
import { currentGuard } from '../../guard/state'
import { type ChaiAssertion, speaksOfThrow, wrapChaiAssertions, wrapNew } from '../../guard/throw-assertions'
import { matcherTable } from '../internals/expect'
import { noteSeenAssertion, onUnseenAssertion } from './unseen-assertions'

type Matchers = Record<string, (...args: unknown[]) => unknown>

const PATCH: PatchName = 'Jest: expect, its matchers'

function noteRejection(name: string, args: unknown[], isNegated: boolean): ThrowAssertion {
  const assertion: ThrowAssertion = { expects: 'rejection', matcher: `rejects.${name}`, args, isNegated }
  currentGuard()?.noteAssertion(assertion)
  return assertion
}

function wrapMatcher(table: object, name: string): void {
  wrapCalls(PATCH, table, name, (call, args, context) => {
    const [subject, ...rest] = args
    const isNegated = read(context, 'isNot') === true
    const isAfterRejects = read(context, 'promise') === 'rejects'
    if (isAfterRejects) noteRejection(name, rest, isNegated).received = { exception: subject }
    const result =
      speaksOfThrow(name) && !isNegated && !isAfterRejects
        ? runAssertion(name, rest, subject, one => call(one, ...rest))
        : call(...args)
    noteSeenAssertion()
    return result
  })
}

/** Wraps the matchers that are new. Call it as each test begins. */
export function wrapMatchers(): void {
  const table = matcherTable()
  wrapNew(table, Object.keys(table), name => wrapMatcher(table, name))
  // Some suites make chai's `expect` the global one.
  const global = read(globalThis, 'expect') as (value: unknown) => object
  const Assertion = attempt(() => global(0).constructor as object)
  if (read(Assertion, 'overwriteMethod')) wrapChaiAssertions(Assertion as ChaiAssertion)
}

/** The matchers that follow `.rejects` or `.resolves`, and maybe `.not`. */
function matchersAfter(expectation: unknown, modifier: string, isNegated: boolean): Matchers {
  const matchers = read(expectation, modifier)
  return (isNegated ? read(matchers, 'not') : matchers) as Matchers
}

function wrapToThrowOfPromise(
  expectation: unknown,
  subject: unknown,
  name: string,
  isNegated: boolean,
): void {
  wrapCalls(PATCH, matchersAfter(expectation, 'resolves', isNegated), name, (call, args) => {
    noteSeenAssertion()
    return call(...args)
  })
  wrapCalls(PATCH, matchersAfter(expectation, 'rejects', isNegated), name, (call, args) => {
    noteSeenAssertion()
    const standIn = observeSubject(subject, noteRejection(name, args, isNegated))
    if (standIn === subject) return call(...args)
    return matchersAfter(expect(standIn), 'rejects', isNegated)[name]?.(...args)
  })
}

/** Call it before the test file loads. */
export function watchToThrowOfPromises(): void {
  if (read(globalThis, 'expect') === expect)
    wrapCalls(PATCH, globalThis, 'expect', (call, args) => {
      const expectation = call(...args)
      for (const name of isObject(args[0]) ? ['toThrow', 'toThrowError'] : [])
        for (const isNegated of [false, true]) wrapToThrowOfPromise(expectation, args[0], name, isNegated)
      return expectation
    })
  // An `expect` that a file imports cannot be wrapped. What its `toThrow` may have named is excused.
  onUnseenAssertion(() =>
    currentGuard()?.noteAssertion({
      expects: 'rejection',
      matcher: 'rejects.toThrow',
      args: [],
      isUnseen: true,
    }),
  )
}

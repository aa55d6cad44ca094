import fc from 'fast-check'
import { expect, test } from 'vitest'
import { checkNoThrow, expectNoThrow } from '../../src/index.ts'
import * as matchers from '../../src/matchers/index.ts'
import { QuotaError, raise, reject } from '../fixtures/helpers.js'

expect.extend({ ...matchers })
fc.configureGlobal({ seed: 2026, numRuns: 400 })

const CLASSES = [Error, TypeError, RangeError, QuotaError]
const word = fc.constantFrom('', 'disk', 'disk is full', 'ENOENT')
const anything = fc.anything({
  withBigInt: true,
  withMap: true,
  withSet: true,
  withDate: true,
  withNullPrototype: true,
  withTypedArray: true,
  withBoxedValues: true,
  withSparseArray: true,
})
const error = fc
  .tuple(fc.constantFrom(...CLASSES), word, word, anything)
  .map(([Type, message, code, cause]) => Object.assign(new Type(message, { cause }), { code }))
const unreadable = new Proxy({}, new Proxy({}, { get: () => raise(new Error('trap')) }))
// Boxed, since fast-check and promises would look into the value.
const thrown = fc.oneof(
  ...[anything, error, word].map(values => values.map(value => () => value)),
  fc.constantFrom(
    () => unreadable,
    () => Symbol.iterator,
  ),
)

const single = fc.oneof(
  fc.constantFrom(
    ...CLASSES,
    Object,
    /disk/g,
    /^$/y,
    () => true,
    () => 0,
    expect.anything(),
    raise('from the predicate'),
  ),
  word,
  error,
  fc.record({ code: word, message: word, cause: anything }, { requiredKeys: [] }),
)
const named = fc.oneof(single, fc.array(single, { minLength: 1, maxLength: 3 }))

function caught(fn) {
  try {
    return void fn()
  } catch (verdict) {
    return verdict
  }
}

test('naming an exception never turns a throw into a pass', () => {
  fc.assert(
    fc.property(thrown, fc.option(named, { nil: undefined }), fc.boolean(), (value, pattern, exact) => {
      const { kind } = checkNoThrow(raise(value()), pattern, { exact })
      expect(pattern === undefined ? ['fail'] : ['fail', 'error']).toContain(kind)
      for (const check of [expectNoThrow, (fn, ...rest) => expect(fn).toNotThrow(...rest)]) {
        const verdict = caught(() => check(raise(value()), pattern, { exact }))
        expect(verdict.kind).toBe(kind)
        if (value() === unreadable) expect(verdict.cause).toBe('[object that cannot be printed]')
        else expect(Object.is(verdict.cause, value())).toBe(true)
        expect(verdict.stack.length).toBeLessThan(20_000)
      }
    }),
  )
})

test('a rejection gets the verdict of the same throw', () =>
  fc.assert(
    fc.asyncProperty(thrown, named, async (value, pattern) => {
      expect((await checkNoThrow(reject(value()), pattern)).kind).toBe(
        checkNoThrow(raise(value()), pattern).kind,
      )
    }),
  ))

test('a return passes whatever is named', () => {
  fc.assert(
    fc.property(thrown, named, (value, pattern) => {
      expect(Object.is(expectNoThrow(value, pattern), value())).toBe(true)
    }),
  )
})

test('toNotThrowExcept excuses just what toNotThrow would call the named exception', () => {
  fc.assert(
    fc.property(thrown, named, (value, pattern) => {
      const verdict = caught(() => expect(raise(value())).toNotThrowExcept(pattern))
      fc.pre(!verdict?.message.includes('would allow every exception'))
      expect(verdict === undefined).toBe(checkNoThrow(raise(value()), pattern).kind === 'fail')
    }),
  )
})

import assert from 'node:assert'
import vm from 'node:vm'
import ts from 'typescript'
import { describe, expect, test, vi } from 'vitest'
import {
  checkNoThrow,
  expectNoThrow,
  NoThrowAssertionError,
  NoThrowUsageError,
  UnexpectedThrowError,
} from '../../src/index.ts'
import { QuotaError, raise, reject } from '../fixtures/helpers.js'

const kindOf = (thrown, named, options) => checkNoThrow(raise(thrown), named, options).kind
const withFields = (fields, error = new Error('failed')) => Object.assign(error, fields)
const foreign = source => vm.runInNewContext(source)

function verdictOf(...args) {
  try {
    expectNoThrow(...args)
  } catch (verdict) {
    return verdict
  }
  throw new Error('The check passed.')
}

class HardQuotaError extends QuotaError {}
class Signal {}
function OldStyle() {
  this.old = true
}
function SelfMaking() {
  if (!new.target) return new SelfMaking()
}
const cyclic = () => {
  const node = {}
  return Object.assign(node, { node })
}

describe('naming an exception', () => {
  test.each([
    ['a subclass', new HardQuotaError(), QuotaError],
    ['a class that is no Error', new Signal(), Signal],
    ['an old-style constructor', new OldStyle(), OldStyle],
    ['a built-in of another realm', foreign('new RangeError()'), RangeError],
    ['its base class', foreign('new RangeError()'), Error],
    ['a subclass of a built-in of another realm', foreign('new (class extends TypeError {})()'), TypeError],
    ['a class of another realm', new TypeError(), foreign('TypeError')],
    ['a DOMException', new DOMException('gone', 'AbortError'), DOMException],
    ['part of a thrown string', 'disk is full', 'is f'],
    ['the message of a plain object', { message: 'full' }, /^full$/],
    ['a RegExp of another realm', new Error('full'), foreign('/full/')],
    ['an instance with fields', withFields({ code: 1, more: 2 }), withFields({ code: 1 })],
    [
      'an instance with a cause',
      new Error('a', { cause: new Signal() }),
      new Error('a', { cause: new Signal() }),
    ],
    ['an inherited field', new DOMException('gone', 'AbortError'), { name: 'AbortError' }],
    ['a nested subset', withFields({ response: { status: 404, body: '' } }), { response: { status: 404 } }],
    ['a list in a field', withFields({ issues: [{ path: 'a', n: 1 }] }), { issues: [{ path: 'a' }] }],
    ['a RegExp in a field', new Error('disk is full'), { message: /full/ }],
    [
      'NaN, a Date and a Set',
      { n: NaN, at: new Date(5), s: new Set([1, 2]) },
      { n: NaN, at: new Date(5), s: new Set([2, 1]) },
    ],
    ['cyclic fields', cyclic(), cyclic()],
    [
      'a `function` predicate',
      7,
      function (thrown) {
        return thrown === 7
      },
    ],
    ['a truthy answer', 7, () => 'yes'],
    ['a nested list', new Signal(), ['text', [TypeError, Signal]]],
  ])('matches %s', (_, thrown, named) => expect(kindOf(thrown, named)).toBe('fail'))

  test.each([
    ['a base class', new QuotaError(), HardQuotaError],
    ['a class that only has a built-in’s name', new (class TypeError extends Error {})(), TypeError],
    ['a built-in, for a class with its name', new TypeError(), class TypeError extends Error {}],
    ['an object that only has its name', { name: 'TypeError' }, TypeError],
    ['an old-style constructor', new Error(), OldStyle],
    ['a constructor that needs no `new`', new Error(), SelfMaking],
    ['the name as text', new TypeError('failed'), 'TypeError'],
    ['a number as text', 404, '404'],
    ['an instance with part of the message', new Error('failed twice'), new Error('failed')],
    ['an instance with another field', withFields({ code: 2 }), withFields({ code: 1 })],
    [
      'another DOMException',
      new DOMException('gone', 'AbortError'),
      new DOMException('gone', 'TimeoutError'),
    ],
    ['a missing field', new Error(), { code: undefined }],
    ['a field of another type', withFields({ status: '404' }), { status: 404 }],
    ['a longer list', { list: [1, 2] }, { list: [1] }],
    ['another Date', { at: new Date(5) }, { at: new Date(6) }],
    ['another Map', { m: new Map([[1, 2]]) }, { m: new Map([[1, 3]]) }],
    ['another URL', { url: new URL('file:///a') }, { url: new URL('file:///b') }],
    ['fields of a primitive', 'abc', { length: 3 }],
  ])('does not match %s', (_, thrown, named) => expect(kindOf(thrown, named)).toBe('error'))

  test('exact leaves subclasses out, in every realm', () => {
    const exact = { exact: true }
    expect(kindOf(new QuotaError(), QuotaError, exact)).toBe('fail')
    expect(kindOf(foreign('new TypeError()'), TypeError, exact)).toBe('fail')
    expect(kindOf(new HardQuotaError(), [QuotaError, new QuotaError()], exact)).toBe('error')
    expect(kindOf(foreign('new TypeError()'), Error, exact)).toBe('error')
  })

  test('a RegExp’s lastIndex has no effect, and stays', () => {
    const pattern = Object.assign(/full/g, { lastIndex: 3 })
    expect([1, 2].map(() => kindOf('full', pattern))).toEqual(['fail', 'fail'])
    expect(pattern.lastIndex).toBe(3)
  })

  test('a predicate that throws is an error that shows both exceptions', () => {
    const verdict = verdictOf(raise(new QuotaError('first')), raise(new TypeError('second')))
    expect(verdict).toBeInstanceOf(UnexpectedThrowError)
    expect(verdict.message).toMatch(/Thrown: +QuotaError: first\n +Predicate threw: TypeError: second/)
  })

  test('a predicate that returns a promise is no match', () => {
    expect(verdictOf(raise(1), () => Promise.reject(1)).message).toMatch(/^ERROR[^]*returned a promise/)
  })
})

describe('subjects', () => {
  test('any thenable is awaited', async () => {
    const thenable = { then: (_, fail) => fail(new QuotaError()) }
    expect((await checkNoThrow(() => thenable, QuotaError)).kind).toBe('fail')
    expect((await checkNoThrow(thenable, QuotaError)).kind).toBe('fail')
  })

  test('a value whose `then` cannot be read is a pass', () => {
    const value = Object.defineProperty({}, 'then', { get: raise(new Error()) })
    expect(expectNoThrow(() => value) === value).toBe(true)
  })

  test('a method called class is no class', () => {
    expect(expectNoThrow({ class: () => 7 }.class)).toBe(7)
  })

  test('an assertion of Node is judged like any exception', () => {
    expect(checkNoThrow(() => assert(false), assert.AssertionError).kind).toBe('fail')
    expect(checkNoThrow(() => assert(false), TypeError).kind).toBe('error')
  })

  test('a nested verdict passes through untouched', async () => {
    const inner = verdictOf(raise(1))
    expect(verdictOf(raise(inner), TypeError)).toBe(inner)
    await expect(checkNoThrow(reject(inner))).rejects.toBe(inner)
  })
})

describe('usage errors', () => {
  test.each([
    [undefined, /but it is undefined\. Pass the call itself/],
    [Signal, /Write \(\) => new Signal\(\)/],
    [function* () {}, /Consume it/],
    [async function* () {}.bind(null), /for await/],
  ])('refuses the subject %s', (subject, advice) => {
    expect(verdictOf(subject)).toMatchObject({
      name: 'NoThrowUsageError',
      kind: 'error',
      message: expect.stringMatching(advice),
    })
  })

  test.each([
    [null, undefined, 'null names no exception'],
    [new Map(), undefined, 'names no exception'],
    [[], undefined, 'list of exceptions is empty'],
    [[TypeError, undefined], undefined, 'undefined names no exception'],
    [async () => true, undefined, 'is no predicate'],
    [{ background: true }, 'a message', 'options stand where the exception belongs'],
    [TypeError, RangeError, 'put them in a list'],
    [TypeError, null, 'must be a message or an object'],
    [TypeError, { mesage: 'x' }, "no option 'mesage'"],
    [TypeError, { exact: 1 }, 'exact must be true or false'],
    [TypeError, { background: true, timeout: NaN }, 'timeout must be a number'],
    [TypeError, { timeout: 5 }, 'Add background: true'],
    [TypeError, { allowPending: true }, 'Add background: true'],
    [TypeError, { allowPending: true, background: false }, 'Add background: true'],
    [TypeError, { reported: 'no' }, 'reported must be true or false'],
  ])('refuses (%s, %s) before the function runs', (named, options, advice) => {
    const fn = vi.fn()
    expect(() => checkNoThrow(fn, named, options)).toThrow(NoThrowUsageError)
    expect(verdictOf(fn, named, options).message).toContain(advice)
    expect(fn).not.toHaveBeenCalled()
  })
})

describe('the text', () => {
  test('shows fields, causes and members', () => {
    const members = [
      new TypeError('one', { cause: 'why' }),
      withFields({ code: 'E2' }, new QuotaError('two')),
    ]
    expect(verdictOf(raise(new AggregateError(members, 'all', { cause: 0 }))).message)
      .toBe(`FAIL: the function threw, and it must not.

  Thrown:     AggregateError: all
  Member 1:   TypeError: one
  Cause of 1: 'why'
  Member 2:   QuotaError: two { code: 'E2' }
  Caused by:  0
`)
  })

  test('shows an `errors` field that is no list', () => {
    expect(verdictOf(raise(withFields({ errors: { age: 'negative' } }))).message).toContain(
      "{ errors: { age: 'negative' } }",
    )
  })

  test('names each form', () => {
    const named = [
      Signal,
      'full',
      /x/i,
      { code: 1 },
      new TypeError('no'),
      thrown => thrown === 1,
      expect.any(Map),
    ]
    expect(verdictOf(raise(new Error()), named).message).toContain(
      "Signal or a message containing 'full' or /x/i or { code: 1 } or TypeError: no or thrown => thrown === 1 or Any",
    )
  })

  test('points out two classes with one name', () => {
    expect(verdictOf(raise(new (class QuotaError extends Error {})()), QuotaError).message).toContain(
      'Is a module loaded twice?',
    )
  })

  test('shows both errors of a SuppressedError', () => {
    const fields = {
      name: 'SuppressedError',
      error: new Error('closing'),
      suppressed: new TypeError('using'),
    }
    expect(verdictOf(raise(withFields(fields, new Error()))).message).toContain(`
  Thrown:      SuppressedError
  On disposal: Error: closing
  Suppressed:  TypeError: using
`)
  })

  test.each([
    ['its name', 'this.name = "Full"'],
    ['its stack', ''],
  ])('knows a class that was compiled to ES5 by %s', (_, body) => {
    const source = `class Full extends Error { constructor() { super('full'); ${body} } }; Full`
    const Full = vm.runInThisContext(ts.transpile(source, { target: ts.ScriptTarget.ES5 }), 'full.js')
    expect(verdictOf(raise(new Full()), Full).message).toContain('a Full that lost its prototype')
    expect(verdictOf(raise(new Error('full')), Full).message).not.toContain('prototype')
  })

  test('only an error verdict mentions toNotThrowExcept', () => {
    expect(verdictOf(raise(new TypeError()), QuotaError).message).toMatch(/^ {2}Note: .*toNotThrowExcept.*$/m)
    const neverExcused = withFields({ code: 'ERR_ASSERTION' })
    expect(verdictOf(raise(neverExcused), QuotaError).message).not.toContain('toNotThrowExcept')
    expect(verdictOf(raise(new QuotaError()), QuotaError).message).not.toContain('toNotThrowExcept')
  })

  test.each([
    ['/my proj (copy)/a.js:1:2', '[thrown here] (/my proj (copy)/a.js:1:2)'],
    ['save (/my proj (copy)/a.js:1:2)', '[thrown here] save (/my proj (copy)/a.js:1:2)'],
    ['async file:///my%20proj%20(copy)/a.js:1:2', '[thrown here] (/my proj (copy)/a.js:1:2)'],
    ['save (/100%20/a.js:1:2)', '[thrown here] save (/100%20/a.js:1:2)'],
    ['save (file:///C:/my%20proj/a.js:1:2)', '[thrown here] save (C:/my proj/a.js:1:2)'],
    ['C:\\Program Files (x86)\\a.js:1:2', '[thrown here] (C:\\Program Files (x86)\\a.js:1:2)'],
  ])('prints the frame %s', (frame, printed) => {
    const thrown = Object.assign(new Error('x'), { stack: `Error: x\n    at ${frame}` })
    expect(verdictOf(raise(thrown)).stack.split('\n').at(-1)).toBe(`    at ${printed}`)
  })

  test('keeps a quoted stack out of the frames', () => {
    const { stack } = verdictOf(raise(new Error('child said:\n    at main (/child.js:1:1)')))
    expect(stack.split('\n').filter(line => /^\s+at .*child\.js/.test(line))).toEqual([])
  })

  test('stays under 20,000 characters however much there is', () => {
    const huge = 'line\n'.repeat(1e6)
    const wide = Object.fromEntries(Array.from({ length: 1e4 }, (_, index) => [`key${index}`, huge]))
    const members = Array.from({ length: 1e3 }, () => withFields({ wide }, new Error(huge.slice(0, 1e4))))
    const verdict = verdictOf(
      raise(new AggregateError(members, huge)),
      Array(1e3).fill('y'.repeat(1e3)),
      huge,
    )
    expect(verdict.stack.length).toBeLessThan(20_000)
    expect(verdict.stack).toMatch(/Thrown: +AggregateError[^]*verdicts\.test\.js/)
  })
})

test('cause is a plain property, whoever asks', () => {
  const thrown = new QuotaError()
  const serializeError = error => Object.getOwnPropertyDescriptor(error, 'cause').value
  expect(serializeError(verdictOf(raise(thrown)))).toBe(thrown)
})

test('a subclass of a verdict keeps an instanceof of its own', () => {
  class Mine extends NoThrowAssertionError {}
  expect([new Mine() instanceof NoThrowAssertionError, verdictOf(raise(1)) instanceof Mine]).toEqual([
    true,
    false,
  ])
})

test('a background check leaves no async hook on', async () => {
  const { executionAsyncResource } = await import('node:async_hooks')
  // Promises are resources only while some hook is on.
  const hooksAreOn = async () => {
    await 0
    return executionAsyncResource() instanceof Promise
  }
  const nextTurn = () => new Promise(resolve => setImmediate(resolve))
  const before = await hooksAreOn()
  expect(await expectNoThrow(hooksAreOn, undefined, { background: true })).toBe(true)
  await checkNoThrow(reject(1), undefined, { background: true })
  await checkNoThrow(() => new Promise(() => {}), undefined, { background: true, timeout: 1 })
  await nextTurn()
  expect([before, await hooksAreOn()]).toEqual([false, false])
})

test('the long stack of zone.js stays out of the verdict', () => {
  const thrown = Object.assign(new Error('lost'), { longStack: 'at elapsed', status: 500 })
  expect(() =>
    expectNoThrow(() => {
      throw thrown
    }),
  ).toThrow(/Thrown: Error: lost \{ status: 500 \}/)
})

describe('options may come first', () => {
  const dropsRejection = () => void Promise.reject(new RangeError())

  test('they are read as options', async () => {
    expect((await checkNoThrow(dropsRejection, { background: true, message: 'saves' })).kind).toBe('fail')
    expect(checkNoThrow(raise(new RangeError()), { exact: true }).kind).toBe('fail')
    expect(() => checkNoThrow(() => {}, { allowPending: true })).toThrow('Add background: true')
  })

  test.each([{ message: 'disk full' }, { timeout: 5 }, { background: true, color: 'red' }])(
    '%j still names an exception',
    fields =>
      expect([fields, new Error('other')].map(thrown => checkNoThrow(raise(thrown), fields).kind)).toEqual([
        'fail',
        'error',
      ]),
  )
})

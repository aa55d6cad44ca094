import { describe, expect, test } from 'vitest'
import { namesException } from '../../../src/guard/policy/assertions.ts'
import { crashAt, errorAt, PolicyRun } from '../../support/policy.js'

test.each([
  ['toThrow', [], false],
  ['toThrow', [Error], false],
  ['toThrow', [''], false],
  ['toThrow', [/./], false],
  ['toThrow', [expect.any(Error)], false],
  ['toThrow', [expect.anything()], false],
  ['rejects.toBeDefined', [], false],
  ['rejects.toBeTypeOf', ['object'], false],
  ['rejects.toHaveProperty', ['message'], false],
  ['rejects.toMatchObject', [{ message: expect.any(String) }], false],
  ['toThrow', [TypeError], true],
  ['toThrow', ['saev'], true],
  ['toThrow', [/not defined/], true],
  ['throw', [Error, /not defined/], true],
  ['toThrow', [new Error('saev is not defined')], true],
  ['toThrow', [expect.objectContaining({ name: 'TypeError' })], true],
  ['assert.throws', [error => error.code === 1], true],
  ['rejects.toHaveProperty', ['name', 'TypeError'], true],
  ['toThrowErrorMatchingSnapshot', [], true],
])('%s with %o names an exception: %s', (matcher, args, names) =>
  expect(namesException({ matcher, args })).toBe(names),
)

describe.each([false, true])('with strict: %s', strict => {
  function isRed({ isTypo, args, isReceived }) {
    const run = new PolicyRun({ strict })
    const record = run.begin('test')
    const crash = crashAt(1)
    run.crash(record, crash, { isTypo })
    const received = { exception: isReceived ? crash : new Error('other') }
    run.guard.noteAssertion({ expects: 'throw', matcher: 'toThrow', args, received })
    return run.end(record).length > 0
  }

  test.each([false, true])('a crash that is received and named is ignored, typo: %s', isTypo =>
    expect(isRed({ isTypo, args: [TypeError], isReceived: true })).toBe(false),
  )

  test.each([
    [[], true],
    [[TypeError], false],
  ])(
    'under toThrow(%o), received: %s, a typo counts, and any other crash only with strict',
    (args, isReceived) =>
      expect([true, false].map(isTypo => isRed({ isTypo, args, isReceived }))).toEqual([true, strict]),
  )
})

test('a named typo excuses its repeats, but no other typo on its line', () => {
  const run = new PolicyRun()
  const record = run.begin('test')
  const typos = ['saev', 'saev', 'laod'].map(name => crashAt(1, `${name} is not defined`))
  for (const typo of typos) run.crash(record, typo, { isTypo: true })
  const received = { exception: typos[1] }
  run.guard.noteAssertion({ expects: 'throw', matcher: 'toThrow', args: ['saev'], received })
  expect(run.end(record).map(({ message }) => message)).toEqual([expect.stringContaining('laod')])
})

describe('a logged exception', () => {
  const ofApp = () => errorAt('Cart (/app/cart.js:2:9)', 'needs a provider')
  function errorCount(more, prepare = () => {}) {
    const run = new PolicyRun({ strict: true })
    const record = run.begin('test')
    run.crash(record, ofApp(), { route: 'logged', ...more })
    prepare(run, record)
    return run.end(record).length
  }

  test('counts', () => expect(errorCount()).toBe(1))
  test.each([
    { isLoggedByUserCode: true },
    { isConsoleMocked: true },
    { exception: errorAt('/app/a.test.js:1:1', 'x') },
  ])('is ignored with %o', more => expect(errorCount(more)).toBe(0))
  test('counts if a built-in function has raised it in the test file', () => {
    const frames = ['Date.toISOString (<anonymous>)', '/app/a.test.js:1:1']
    expect(errorCount({ exception: errorAt(frames, 'Invalid time value', RangeError) })).toBe(1)
  })
  test('is not repeated beside another verdict', () =>
    expect(errorCount({}, (run, record) => run.drop(record, ofApp()))).toBe(1))
  test('is ignored if it is asserted', () => {
    const assertion = { expects: 'throw', matcher: 'toThrow', args: [], received: { exception: ofApp() } }
    expect(errorCount({}, run => run.guard.noteAssertion(assertion))).toBe(0)
  })
})

test.each([
  ['fetch is not defined', "this test's environment lacks fetch"],
  ['ResizeObserver is not defined', 'lacks ResizeObserver'],
  ['saev is not defined', 'Correct the line that threw'],
  ['api.laod is not a function', 'such as a typo, or an incomplete mock'],
])('the advice on "%s" says "%s"', (message, words) => {
  const run = new PolicyRun()
  const record = run.begin('test')
  run.crash(record, crashAt(1, message))
  expect(run.end(record)[0].message).toContain(words)
})

// What toRunCleanly makes of a function. Its waiting is tested in the runners, with fixtures/smoke.js.
import { afterEach, expect, test, vi } from 'vitest'
import { QuotaError, quietly, raise, reject, titleOf, wait } from '../fixtures/helpers.js'
import { verdictOf } from '../support/smoke.js'

afterEach(() => vi.restoreAllMocks())

const logs = value => () => console.error('failed:', value)

test.each([
  ['returns', () => 1, /^pass$/],
  ['leaves a timer that is sound', () => void wait(5), /^pass$/],
  ['catches what it throws on purpose', quietly(raise(new QuotaError())), /^pass$/],
  ['logs text', logs('busy'), /^pass$/],
  ['throws', raise(new QuotaError()), /^FAIL: the function threw, and/],
  ['drops a rejection', () => void reject(new QuotaError())(), /^FAIL[^]*QuotaError/],
  ['catches a crash', quietly(titleOf), /^FAIL.*caught before[^]*reading 'title'/],
  ['logs an Error', logs(new QuotaError()), /^FAIL.*console.error[^]*QuotaError/],
])('a function that %s', async (_, fn, verdict) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(await verdictOf(fn)).toMatch(verdict)
})

test('the named exception is a fail, and any other an error', async () => {
  expect(await verdictOf(raise(new QuotaError()), QuotaError)).toMatch(/^FAIL/)
  expect(await verdictOf(quietly(titleOf), QuotaError)).toMatch(/^ERROR(?![^]*toNotThrowExcept)/)
})

test.each([
  [[wait(1)], 'Pass the function'],
  [[() => {}, undefined, { background: true }], 'there is no option'],
  [[() => {}, { timeout: -1 }], 'a number of milliseconds'],
])('%o is a usage error', async (args, words) => expect(await verdictOf(...args)).toContain(words))

class ErrorResponse {
  error = new QuotaError()
}

test.each([
  ['deep in plain objects', { context: { errors: [new QuotaError()] } }],
  ['in a result of allSettled', [{ status: 'rejected', reason: new QuotaError() }]],
  ['in a field of a class', new ErrorResponse()],
  ['in a Map', new Map([['mail', new QuotaError()]])],
  [
    'inside the error of jsdom 26',
    Object.assign(new Error(), { type: 'unhandled exception', detail: new QuotaError() }),
  ],
  [
    'inside that of jsdom 31',
    Object.assign(new Error('', { cause: new QuotaError() }), { type: 'unhandled-exception' }),
  ],
])('an Error is found that is logged %s', async (_, value) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(await verdictOf(logs(value))).toMatch(/Thrown: QuotaError/)
})

test('the search of a log runs no getter, and ends in a cycle and in a maze', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const get = vi.fn()
  const value = Object.defineProperties(
    {},
    { error: { get, enumerable: true }, [Symbol.toStringTag]: { get } },
  )
  const keys = Object.keys(Array(1000).fill())
  const maze = () =>
    new Proxy(
      {},
      {
        ownKeys: () => keys,
        getOwnPropertyDescriptor: () => ({ value: maze(), enumerable: true, configurable: true }),
      },
    )
  expect(await verdictOf(logs(Object.assign(value, { value, maze: maze() })))).toBe('pass')
  expect(get).not.toHaveBeenCalled()
})

test.each([
  [{ status: 499, headers: {} }, /^pass$/],
  [{ status: 500 }, /^pass$/],
  [[[{ status: 500, headers: {} }]], /^pass$/],
  [{ status: 0, stderr: 'a warning' }, /^pass$/],
  [
    { statusCode: 502, headers: {}, body: 'no upstream' },
    /^FAIL: the request answered 502\.[^]*Body: no upstream/,
  ],
  [
    { status: 500, headers: {}, config: { method: 'put', url: '/a' }, data: { a: 1 } },
    /PUT \/a answered 500[^]*\{"a":1\}/,
  ],
  [[1, { exitCode: 2, stderr: `${'x'.repeat(5000)}the end` }], /exited with 2\.\s+Stderr: x{900,999}the end/],
])('the result %#', async (result, verdict) => expect(await verdictOf(() => result)).toMatch(verdict))

test('the body of a Response can still be read', async () => {
  const response = new Response('back at noon', { status: 503 })
  expect(await verdictOf(() => response)).toContain('back at noon')
  expect(await response.text()).toBe('back at noon')
})

test('a body that never comes does not hold the verdict up', async () =>
  expect(await verdictOf(() => new Response(new ReadableStream(), { status: 500 }))).toMatch(/^FAIL.*500/))

test('the allowance for a message without words has the name', async () => {
  const error = Object.assign(new Error('[\n  {}\n]'), { name: 'SchemaError' })
  expect(await verdictOf(quietly(raise(error)), { caught: 'all' })).toContain(
    "allow: { name: 'SchemaError' }",
  )
})

test('without the guard, a verdict says that an exception comes from older work', async () => {
  const older = wait(5).then(quietly(titleOf))
  expect(await verdictOf(() => older)).toMatch(/Note: +The function has not started .* older work/)
})

test.each([
  [{ timout: 3000 }, 'Did you mean the option timeout?'],
  [{ timeoutMs: 3000 }, 'Did you mean the option timeout?'],
  [{ caught: 'all', alow: 'x' }, 'Did you mean the option allow?'],
  [{ cought: 'all' }, 'Did you mean the option caught?'],
  [{ caught: 'every' }, 'If caught is meant as an option'],
  [{ timeout: 3000 }, undefined],
  [{ code: 'ENOENT', cause: 1, exitCode: 1, messages: [], count: 2, timedOut: true }, undefined],
])('%j as the sole argument passes, with the notice %s', async (argument, notice) => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  expect(await verdictOf(() => {}, argument)).toBe('pass')
  expect(write.mock.calls).toEqual(notice ? [[expect.stringContaining(notice)]] : [])
})

test('an exit from older work does not end the check', async () => {
  const older = wait(5).then(quietly(() => process.exit(0)))
  expect(await verdictOf(() => older.then(raise(new QuotaError())))).toMatch(/^FAIL[^]*process.exit/)
})

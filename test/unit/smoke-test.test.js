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

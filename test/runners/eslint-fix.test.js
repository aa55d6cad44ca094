import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { expectTitledResults, hosts } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { Suite } from '../support/suite.js'

const OLD_SUITE = `class QuotaError extends Error {}
const save = () => {}
const saveLater = async () => {}

test('pass: a smoke test', () => {
  expect(save).not.toThrow()
})
test('pass: an async smoke test', () => {
  expect(saveLater).not.toThrow(QuotaError)
})
test('pass: .resolves', async () => {
  await expect(saveLater()).resolves.not.toThrow()
})
test('error: a typo', () => {
  expect(() => saev()).not.toThrow(QuotaError)
})
test('fail: an async function rejects', () => {
  const rejection = Promise.reject(new QuotaError())
  rejection.catch(() => {})
  expect(() => rejection).not.toThrow(QuotaError)
})
`
const ESLINT_CONFIG =
  "import noThrow from 'expect-no-throw/eslint'\nexport default [noThrow.configs.recommended]"

describe.each(hosts)('$name', host => {
  test('eslint --fix keeps sound tests green and turns false passes red', async () => {
    const suite = new Suite(host, { 'old.test.js': OLD_SUITE, 'eslint.config.mjs': ESLINT_CONFIG })
    expect((await suite.test()).report.counts).toEqual({ pass: 5, fail: 0, error: 0, skip: 0 })

    await suite.must(process.execPath, [
      join(checkout, 'node_modules/eslint/bin/eslint.js'),
      '--fix',
      'old.test.js',
    ])
    expect(suite.read('old.test.js')).toContain("rejects', async () => {")
    expect(suite.read('old.test.js')).toContain('await expect(saveLater).toNotThrow(QuotaError)')
    expectTitledResults(await suite.test())
  })
})

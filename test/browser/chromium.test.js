import { expect, test } from 'vitest'
import { expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

function runInChromium(names, libraries) {
  const options = { browser: true, libraries, reporter: { ...REPORT_FILES, summary: false } }
  return new Suite(hosts[0], fixtures(...names), options).test()
}

test('listeners that throw', async () => expectTitledResults(await runInChromium(['listeners', 'reported'])))
test('React 18', async () => expectTitledResults(await runInChromium(['react', 'react-render'], 'react18')))
test('React 19 and Vue', async () =>
  expectTitledResults(await runInChromium(['react', 'react-render', 'vue'], 'libraries')))

test('verdicts and their output', async () => {
  const run = await runInChromium(['browser'])
  expectTitledResults(run)
  expect(run.stderr.split('QuotaError: over quota')).toHaveLength(2)
  expect(run.stderr).toMatch(
    /Thrown: QuotaError: over quota\s+❯ browser\.test\.js:(\d+):[^]*?\[thrown here\] browser\.test\.js:\1:/,
  )
  const verdicts = run.report.tests
    .filter(entry => !entry.name.startsWith('plain'))
    .flatMap(entry => entry.errors)
  expect(verdicts.filter(error => /expect-no-throw/.test(error.stack))).toEqual([])
})

import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

function runInChromium(names, libraries, entry = 'expect-no-throw/vitest') {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim()
  const launchOptions = {
    executablePath,
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  }
  const config = `import { playwright } from '@vitest/browser-playwright'
    const provider = playwright(${JSON.stringify({ launchOptions })})
    export default { cacheDir: '.cache/node_modules/.vite', test: {
      globals: true,
      setupFiles: ['${entry}'],
      reporters: ['default', ['expect-no-throw/vitest/reporter', ${JSON.stringify({ ...REPORT_FILES, summary: false })}]],
      browser: { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: 'chromium' }] },
    } }`
  return new Suite(hosts[0], { ...fixtures(...names), 'vitest.config.mjs': config }, { libraries }).test()
}

test('listeners that throw', async () => expectTitledResults(await runInChromium(['listeners', 'reported'])))
test('React 18', async () => expectTitledResults(await runInChromium(['react', 'react-render'], 'react18')))
test('React 19 and Vue', async () =>
  expectTitledResults(await runInChromium(['react', 'react-render', 'vue'], 'libraries')))

test('the guard refuses', async () => {
  const { code, output } = await runInChromium(['listeners'], undefined, 'expect-no-throw/vitest/guard')
  expect([code, output]).toEqual([1, expect.stringContaining('In browser mode and other such places')])
})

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

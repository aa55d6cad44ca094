import { describe, expect, test } from 'vitest'
import { describeFixtures, expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { expectGuardOnlyAdds, FILES } from '../support/only-adds.js'
import { Suite } from '../support/suite.js'

const HELPERS = "import { quietly, raise, reject, titleOf, wait } from './helpers.js'"

describe.each(hosts)('$name', host => {
  const run = (source, options) =>
    new Suite(
      host,
      { ...fixtures(), 'a.test.js': `${HELPERS}\n${source}` },
      { browser: true, ...options },
    ).test()

  describeFixtures('ordinary tests', host, ['guard-browser'], { browser: true, plugin: true }, run =>
    test('the report names the line that threw, and Vitest has nothing to add', () => {
      expect(run().report.tests[0].errors[0].thrownAt).toBe('helpers.js:16')
      expect(run().output).not.toMatch(/Unhandled Errors|reloaded a test/)
    }),
  )

  test('an allowance holds when it is pasted, and for that place alone', async () => {
    const crash = 'quietly(titleOf)()'
    const { report } = await run(`test('a', () => ${crash})`, { plugin: true })
    const [, importLine, allowance] = /^ +(import .*)\n +(allowException.*)/m.exec(
      report.tests[0].errors[0].message,
    )
    const source = `${importLine}
      test('pass: pasted', () => { ${allowance}; ${crash} })
      test('error: elsewhere', () => { ${allowance}; try { undefined.title } catch {} })`
    expectTitledResults(await run(source, { plugin: true }))
  })

  test('the options', async () => {
    const source = `test('error: says "a timer (setTimeout, 60000 ms), started from a.test.js"', () => void setTimeout(() => {}, 60_000))
      test('error: a debounce, says "late"', () => void setTimeout(raise(new Error('late')), 300))
      test('plain fail: says "something caught"', quietly(() => expect(1).toBe(2)))
      test('pass: attempts', async () => {
        let count = 0
        await vi.waitFor(async () => expect(await ++count).toBe(3), { interval: 1 })
      })`
    expectTitledResults(await run(source, { plugin: "{ leftovers: 'fail', wait: 2000, assertions: true }" }))
  })

  test('an import that a test has not awaited turns that test red', async () => {
    const files = {
      'slow.js':
        'await new Promise(resolve => setTimeout(resolve, 400))\nexport default globalThis.page.title',
      'a.test.js':
        "test('error: says \"title\"', () => void import('./slow.js'))\ntest('pass: a later test', () => {})",
    }
    expectTitledResults(await new Suite(host, files, { browser: true, plugin: true }).test())
  })

  test('the setup line alone works without crashes, and otherwise names the plugin first', async () => {
    const drops = "test('error: drops', () => void reject(1)())\ntest('pass: a crash', quietly(titleOf))"
    const off = "import { configureGuard } from 'ADAPTER'\nconfigureGuard({ crashes: false })"
    expectTitledResults(await run(`${off}\n${drops}`, { guard: true }))
    const { code, output } = await run(drops, { guard: true })
    expect([code, output]).toEqual([1, expect.stringMatching(/the guard needs the plugin .*crashes: false/)])
  })

  test('generated files that are red without the guard are red with it', () =>
    expectGuardOnlyAdds(host, {
      count: FILES,
      place: 'Chromium',
      options: { browser: true },
      guarded: [{ plugin: true }],
    }))

  const include = ['react', 'react-dom/client', 'react-dom', 'vue']
  describeFixtures('React and Vue', host, ['react', 'react-render', 'vue', 'guard-react', 'guard-vue'], {
    browser: { optimizeDeps: { include } },
    plugin: true,
    libraries: 'libraries',
  })
})

import { describe, expect, test } from 'vitest'
import { CACHE_DIR, chromium, PROVIDER_IMPORT } from '../support/chromium.js'
import { crashesOfMocks, crashTable, IN_CHROMIUM } from '../support/crash-table.js'
import {
  describeFixtures,
  describeTitles,
  expectTitledResults,
  fixture,
  fixtures,
  hosts,
} from '../support/harness.js'
import { expectGuardOnlyAdds, FILES } from '../support/only-adds.js'
import { SLOW_SERVER } from '../support/slow-server.js'
import { PLUGIN_IMPORT, REPORTERS, Suite } from '../support/suite.js'
import { crashing, entriesOf, unguarded } from '../support/unguarded.js'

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

  describeFixtures('each test waits for its work', host, ['browser-waits'], {
    browser: true,
    plugin: true,
    plugins: SLOW_SERVER,
  })
  describeFixtures('throw assertions', host, ['guard-typos', 'guard-strict'], { browser: true, plugin: true })
  describeFixtures('toRunCleanly', host, ['smoke'], { browser: true, plugin: true })

  test('what is a crash, and what is not', async () => {
    const options = { browser: { optimizeDeps: { include: ['library'] } }, plugin: '{ crashes: false }' }
    const rows = {
      moreCrashes: [...crashesOfMocks(host), ...IN_CHROMIUM.crashes],
      moreProbes: IN_CHROMIUM.probes,
    }
    expectTitledResults(await crashTable(host, 'dom', { ...options, ...rows }).test())
  })

  test('an allowance holds when it is pasted, and for that place alone', async () => {
    const crash = 'quietly(titleOf)()'
    const { report } = await run(`test('a', () => ${crash})`, { plugin: true })
    const [, importLine, allowance] = /^ +(import .*)\n +(allowException.*)/m.exec(
      report.tests[0].errors[0].message,
    )
    const source = `${importLine}
      test('pass: pasted', () => { ${allowance}; ${crash} })
      test('error: elsewhere (TypeError)', () => { ${allowance}; try { undefined.title } catch {} })`
    expectTitledResults(await run(source, { plugin: true }))
  })

  describeTitles(
    'workers, and files that are not instrumented',
    {
      ...fixtures(),
      'excluded.js': "export function refuse() { throw new TypeError('Cannot read the config file') }",
      'a.test.js': `${HELPERS}
        import { refuse } from './excluded.js'
        const failing = () => new Worker(URL.createObjectURL(new Blob(['throw new Error("bad input")'])))
        test('pass: onerror hears a Worker', () => new Promise(done => (failing().onerror = done)).then(() => wait(50)))
        test('pass: a listener hears it', () => new Promise(done => failing().addEventListener('error', done)).then(() => wait(50)))
        test('error: nobody does, says "bad input, in a Worker"', () =>
          new Promise(done => addEventListener('error', done, { once: true }, failing())))
        test('pass: an excluded file throws a TypeError', quietly(refuse))
        test('pass: a factory makes one', quietly(() => raise((Class => new Class('Cannot convert this'))(TypeError))()))`,
    },
    files => new Suite(host, files, { browser: true, plugin: "{ exclude: 'excluded.js' }" }).test(),
  )

  test('a browser project with a config file of its own is named, and its unhandled exceptions count', async () => {
    const files = {
      'web/a.test.js': "test('error: drops', () => void Promise.reject(1))",
      'web/vitest.config.mjs': `${PROVIDER_IMPORT}
        export default { cacheDir: '${CACHE_DIR}', test: { name: 'web', globals: true, browser: ${chromium()} } }`,
    }
    const run = await new Suite(host, files, { plugin: true, config: { projects: ['web'] } }).test()
    expectTitledResults(run)
    expect(run.output).toMatch(/sees no crashes in the project "web.*add guard\(\)/)
  })

  test.runIf(host.name === 'browser')('a polyfill of process does no harm', async () => {
    const files = {
      'a.test.js': `test('pass: polyfilled', () => expect(process.versions).toEqual({}))
        test('error: a crash (ReferenceError)', () => { try { saev() } catch {} })`,
      'vitest.config.mjs': `${PLUGIN_IMPORT}
        ${PROVIDER_IMPORT}
        import { nodePolyfills } from 'vite-plugin-node-polyfills'
        const include = ['buffer', 'global', 'process'].map(name => 'vite-plugin-node-polyfills/shims/' + name)
        export default { cacheDir: '${CACHE_DIR}', optimizeDeps: { include }, plugins: [nodePolyfills(), guard()],
          test: { ${REPORTERS}, globals: true, browser: ${chromium()} } }`,
    }
    expectTitledResults(await new Suite(host, files).test())
  })

  test('under vitest-fail-on-console, an allowed exception fails nothing, and a log still does', async () => {
    const source = `import failOnConsole from 'vitest-fail-on-console'
      import { allowException } from 'ADAPTER'
      failOnConsole()
      test('pass: a rejection', () => wait(50, allowException('meant'), reject(new Error('meant'))()))
      test('pass: a timer', () => wait(50, allowException('meant'), setTimeout(raise(new Error('meant')))))
      test('error: a rejection that is not allowed', () => wait(50, reject(new Error('other'))()))
      test('plain error: a log', () => console.error('broken'))`
    const browser = { optimizeDeps: { include: ['vitest-fail-on-console'] } }
    expectTitledResults(await run(source, { plugin: true, browser }))
  })

  test('the command instruments a browser project, whose baseline then holds', async () => {
    const suite = unguarded(host, { 'a.test.js': crashing('lists') }, { browser: true })
    const first = await suite.runCommand(['--update-baseline'])
    expect([first.code, entriesOf(suite)], first.output).toEqual([0, ['a.test.js: posts > lists']])
    const { code, output } = await suite.runCommand()
    expect([code, output]).toEqual([0, expect.stringContaining('holds back 1 finding.\n')])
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

  for (const libraries of ['react18', 'libraries']) {
    const files = { ...fixtures('strict-react'), 'components.js': fixture('components') }
    const options = {
      browser: { optimizeDeps: { include: ['react', 'react-dom/client'] } },
      plugin: true,
      libraries,
    }
    describeTitles(`strict beside ${libraries}`, files, () => new Suite(host, files, options).test())
  }

  const include = ['react', 'react-dom/client', 'react-dom', 'vue']
  describeFixtures('React and Vue', host, ['react', 'react-render', 'vue', 'guard-react', 'guard-vue'], {
    browser: { optimizeDeps: { include } },
    plugin: true,
    libraries: 'libraries',
  })
})

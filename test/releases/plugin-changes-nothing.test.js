// Instrumenting changes nothing but the text of functions.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { configFor } from '../support/environments.js'
import { describeFixtures, expectTitledResults, fixtures, hostsOf } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

describe.each(hostsOf('vitest'))('$name', host => {
  const withPlugin = (files, config, more) => new Suite(host, files, { plugin: true, config, ...more })

  describe.each([{ pool: 'threads' }, { pool: 'vmThreads' }, { isolate: false, fileParallelism: false }])(
    'with %j',
    config =>
      describeFixtures('fixtures', host, ['guard', 'guard-retries', 'caught'], { plugin: true, config }),
  )

  describeFixtures(
    'schedulers, probes and pollers of React and Vue',
    host,
    ['guard-react', 'guard-vue', 'guard-dom'],
    {
      plugin: true,
      libraries: 'libraries',
      config: configFor(host, 'jsdom'),
    },
  )

  test('the setup line beside it does no harm, and a setup file adds to its options', async () => {
    const files = {
      ...fixtures('plugin'),
      'setup.js': "import { configureGuard } from 'ADAPTER'\nconfigureGuard({ allow: 'meant' })",
      'a.test.js': `test('pass: allowed', () => void Promise.reject('meant'))
        test('error: says "setTimeout"', () => void setTimeout(() => {}, 60_000))`,
    }
    const setupFiles = ['./setup.js', 'expect-no-throw/vitest']
    expectTitledResults(await withPlugin(files, { setupFiles }, { plugin: "{ leftovers: 'fail' }" }).test())
  })

  test('mocks are hoisted, and an export that one lacks is a crash', async () => {
    const files = {
      'store.js': 'export const track = () => {}, save = () => {}',
      'index.js': "export { save, track } from './store.js'",
      'submit.js':
        "import { save, track } from './store.js'\nexport function submit() { try { save(); track() } catch {} }",
      'a.test.js': `import { submit } from './submit.js'
        import { save } from './store.js'
        const mock = vi.hoisted(() => vi.fn())
        vi.mock(import('./store.js'), () => ({ save: mock }))
        test('pass: hoisted', () => expect(save).toBe(mock))
        test('error: says "track"', () => submit())
        test('pass: it is only passed on', async () => void { ...(await import('./index.js')) })`,
    }
    expectTitledResults(await withPlugin(files).test())
  })

  test('lines and columns stay, in every form of file', async () => {
    const body =
      'export const titleOf = (post) => /* é 😀 */ post.title\nexport function load(api) {\n  return api.get()\n}\n'
    const modules = {
      'plain.js': body,
      'bom.js': `\uFEFF${body}`,
      'crlf.js': body.replaceAll('\n', '\r\n'),
      'shebang.js': `#!/usr/bin/env node\n${body}`,
      'typed.ts': `interface Post { title: string }\n${body.replace('(post)', '(post: Post): string')}`,
      'view.tsx': `/** @jsx h */\nexport const View = () => (\n  <p>text</p>\n)\n${body}`,
    }
    const tests = Object.keys(modules).map(
      name => `test('${name}', async () => {
        const { titleOf, load } = await import('./${name}')
        try { titleOf() } catch {}
        try { load({}) } catch {}
      })`,
    )
    const files = {
      ...modules,
      'a.test.js': tests.join('\n'),
      'tsconfig.json': { compilerOptions: { jsx: 'react' } },
    }
    const places = []
    for (const plugin of [false, true]) {
      const { report } = await new Suite(host, files, { guard: true, plugin }).test()
      places.push(
        report.tests.flatMap(({ errors }) =>
          errors.map(({ stack }) => /thrown here.*\/([\w.]+:\d+:\d+)/.exec(stack)[1]),
        ),
      )
    }
    expect(places[1]).toEqual(places[0])
    expect(places[1]).toHaveLength(2 * tests.length)
  })

  test('an inline snapshot is written to its place', async () => {
    const source = `test('a', () => expect([1].map(n => n + 1)[0]).toMatchInlineSnapshot())
      test('b', async () => {
        expect(() => { throw new TypeError('no') }).toThrowErrorMatchingInlineSnapshot()
      })`
    const suite = withPlugin({ 'a.test.js': source })
    await suite.test(['--update'])
    expect(suite.read('a.test.js')).toBe(
      source.replace('Snapshot()', 'Snapshot(`2`)').replace('Snapshot()', 'Snapshot(`[TypeError: no]`)'),
    )
  })

  test('watch mode instruments a file that has changed', async () => {
    const files = {
      'title.js': 'export const titleOf = post => post?.title',
      'a.test.js': "import { titleOf } from './title.js'\ntest('a', () => { try { titleOf() } catch {} })",
    }
    const suite = withPlugin(files)
    const { child, done } = suite.start(host.node, [...suite.command, '--watch'])
    const counts = () =>
      JSON.parse(suite.read(REPORT_FILES.json)).tests.map(({ name, kind }) => `${name} ${kind}`)
    try {
      await expect.poll(counts, { timeout: 60_000 }).toEqual(['a pass'])
      // It is written until it is seen, since the watcher may not be ready.
      const change = () => {
        if (counts()[0] === 'a pass') suite.write({ 'title.js': 'export const titleOf = post => post.title' })
        return counts()
      }
      await expect.poll(change, { timeout: 60_000, interval: 1000 }).toEqual(['a error'])
    } finally {
      child.kill()
      await done
    }
  })

  test('vitest bench gets no instrumented code, and no guard', async () => {
    const look = "fs.writeFileSync('text.txt', `${double} ${typeof __expectNoThrow__}`)"
    const bench =
      host.major >= 5
        ? `import { test } from 'vitest'\ntest('a', () => ${look})`
        : `import { bench } from 'vitest'\nbench('a', () => ${look}, { time: 1, iterations: 1 })`
    const files = {
      'double.js': 'export const double = (n) => 2 * n',
      'a.bench.js': `import fs from 'node:fs'\nimport { double } from './double.js'\n${bench}`,
    }
    const suite = withPlugin(files, {}, { reporter: false })
    const { output } = await suite.must(host.node, [...suite.command, 'bench', '--run'])
    expect([suite.read('text.txt'), output.includes('expect-no-throw:')]).toEqual([
      '(n) => 2 * n undefined',
      false,
    ])
  })

  test('vite build and vite dev get no instrumented code, even when a test starts them', async () => {
    const suite = withPlugin({
      'lib.js': 'export const titleOf = post => post.title',
      'serve.mjs': `import { build, createServer } from 'vite'
        const options = { configFile: 'vitest.config.mjs', logLevel: 'silent' }
        const server = await createServer({ ...options, server: { middlewareMode: true, ws: false } })
        console.log((await server.transformRequest('/lib.js')).code)
        await server.close()
        const [{ output }] = await build({ ...options, build: { write: false, lib: { entry: 'lib.js', formats: ['es'] } } })
        console.log(output[0].code)`,
    })
    const { stdout } = await suite.must(host.node, ['serve.mjs'], { VITEST: 'true' })
    expect([stdout.match(/\.title\b/g).length, stdout.includes('try')]).toEqual([2, false])
  })
})

test('the unit tests of this project pass under the plugin', async () => {
  const host = hostsOf('vitest').find(({ major }) => major === 4)
  // The tests of dispatch put a stand-in in the place of the guard, which is really there in this run.
  const config = {
    include: ['test/unit/**/*.test.js'],
    exclude: ['**/dispatch.test.js'],
    testTimeout: 120_000,
  }
  // They throw on purpose, so only their own results count. The code is instrumented all the same.
  const suite = new Suite(host, {}, { plugin: '{ crashes: false }', config })
  for (const path of ['src', 'bench', 'docs', 'package.json', 'test/unit', 'test/support', 'test/fixtures'])
    cpSync(join(checkout, path), join(suite.root, path), { recursive: true })
  // Three tests need the guard or its async hook to be off. One awaits a promise that was frozen before the hook came on.
  const { report } = await suite.test([
    '-t',
    '^(?!.*(?:a frozen thenable|leaves no async hook on|without the guard, ))',
  ])
  expect(
    report.tests
      .filter(({ errors }) => errors.length > 0)
      .map(({ name, errors }) => `${name}: ${errors[0]?.message}`),
  ).toEqual([])
  expect(report.counts.pass).toBeGreaterThan(500)
})

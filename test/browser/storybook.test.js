import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CACHE_DIR, chromium, PROVIDER_IMPORT } from '../support/chromium.js'
import { configsOf } from '../support/docs.js'
import { describeTitles, expectTitledResults, fixture, hostNamed, hosts } from '../support/harness.js'
import { checkout, packagesOf } from '../support/hosts.js'
import { SLOW_SERVER } from '../support/slow-server.js'
import { PLUGIN_IMPORT, REPORTERS, Suite } from '../support/suite.js'

const host = hostNamed('storybook')
const CRASHES =
  "import { test } from 'vitest'\ntest('error: a crash (ReferenceError)', () => { try { saev() } catch {} })"
// Storybook is to talk to no server but the test's.
const ENV = { NO_COLOR: '1', STORYBOOK_DISABLE_TELEMETRY: '1', CI: '1' }

const filesIn = folder =>
  Object.fromEntries(
    readdirSync(join(checkout, folder)).map(name => [
      name,
      readFileSync(join(checkout, folder, name), 'utf8'),
    ]),
  )

test.each([
  ['react', 'jsx', ''],
  ['vue3', 'js', 'vue(),'],
])(
  'one guard() serves Node, a browser and the %s stories, and each fault fails its own story',
  async (framework, extension, plugin) => {
    const files = {
      ...filesIn('test/fixtures/stories'),
      'node.test.js': CRASHES,
      'browser.test.js': CRASHES,
      '.storybook/main.mjs': `export default {
      stories: ['../Pages.stories.${extension}'],
      addons: ['@storybook/addon-vitest'],
      framework: '@storybook/${framework}-vite',
      core: { disableTelemetry: true },
    }`,
      '.storybook/preview.js': 'export default {}',
      'vitest.config.mjs': `${PLUGIN_IMPORT}
      ${PROVIDER_IMPORT}
      import { storybookTest } from '@storybook/addon-vitest/vitest-plugin'
      import vue from '@vitejs/plugin-vue'
      const server = { fs: { allow: ${JSON.stringify([host.folder, packagesOf('storybook')])} } }
      export default { server, cacheDir: '${CACHE_DIR}', plugins: [${plugin} guard()], test: { ${REPORTERS}, projects: [
        { test: { name: 'node', include: ['node.test.js'] } },
        { test: { name: 'browser', include: ['browser.test.js'], browser: ${chromium()} } },
        { extends: true, plugins: [storybookTest({ configDir: '.storybook' })], test: { name: 'storybook', browser: ${chromium()} } },
      ] } }`,
    }
    const run = await new Suite(host, files).test([], ENV)
    expectTitledResults(run)
    expect(run.report.counts.error, run.output).toBe(6)
    expect(run.output).not.toContain('Unhandled Errors')
  },
)

function storybookOf(stories, files = {}) {
  return new Suite(host, {
    ...files,
    '.storybook/main.mjs': `export default {
      stories: ['../${stories}'],
      addons: ['@storybook/addon-vitest'],
      framework: '@storybook/react-vite',
      core: { disableTelemetry: true },
    }`,
    '.storybook/preview.js': "export default { parameters: { allowException: 'of the preview' } }",
    // This reads what Storybook's widget reads.
    'widget.mjs': `import fs from 'node:fs'
      export default class {
        states = []
        onTestCaseResult(test) { this.states.push(test.result().state) }
        onTestRunEnd(files, errors) {
          const messages = [...errors, ...files.flatMap(file => file.errors())].map(error => error.message)
          fs.writeFileSync('widget.json', JSON.stringify({ states: this.states, messages }))
        }
      }`,
    'vitest.config.mjs': `${PLUGIN_IMPORT}
      ${PROVIDER_IMPORT}
      import { storybookTest } from '@storybook/addon-vitest/vitest-plugin'
      const server = { fs: { allow: ${JSON.stringify([host.folder, packagesOf('storybook')])} } }
      const test = { ${REPORTERS}, browser: ${chromium()} }
      test.reporters.push('./widget.mjs')
      export default { server, cacheDir: '${CACHE_DIR}', test, plugins: [storybookTest({ configDir: '.storybook' }), guard(), ${SLOW_SERVER}] }`,
  })
}

test('the recipe for every story fails one whose provider is missing', async () => {
  const suite = storybookOf('Cart.stories.js', {
    'recipe.mjs': configsOf('docs/recipes.md')['vitest.config.mjs'],
    'components.js': fixture('components'),
    'Cart.stories.js': `import { createElement as h } from 'react'
      import { Boundary, Cart } from './components.js'
      export default { title: 'Cart' }
      export const Sound = { render: () => h(Boundary, null, 'An empty cart') }
      export const Broken = { render: () => h(Boundary, null, h(Cart)) }`,
  })
  suite.write({
    'vitest.config.mjs': `${PROVIDER_IMPORT}
      import recipe from './recipe.mjs'
      const server = { fs: { allow: ${JSON.stringify([host.folder, packagesOf('storybook')])} } }
      const browser = { ...recipe.test.browser, provider: (${chromium()}).provider }
      export default { ...recipe, server, cacheDir: '${CACHE_DIR}', test: { ${REPORTERS}, browser } }`,
  })
  const { report, output } = await suite.test([], ENV)
  expect(
    report.tests.map(({ name, kind }) => `${name}: ${kind}`),
    output,
  ).toEqual(['Sound: pass', 'Broken: error'])
})

const LOADING = { 'Loading.stories.jsx': filesIn('test/fixtures/stories')['Loading.stories.jsx'] }

describeTitles('stories that load', LOADING, files => storybookOf('Loading.stories.jsx', files).test([], ENV))

test('storybook build works with the allowances', async () => {
  const suite = storybookOf('Loading.stories.jsx', LOADING)
  const bin = join(packagesOf('storybook'), '.bin/storybook')
  await suite.must(host.node, [bin, 'build', '--disable-telemetry', '--quiet'], ENV)
  expect(Object.keys(JSON.parse(suite.read('storybook-static/index.json')).entries)).toContain(
    'loading--allowed',
  )
})

test('the preview has an allowance, and the widget gets an error for a verdict that comes late', async () => {
  const stories = `export default { render: () => <p /> }
    export const Preview = { play: () => void Promise.reject(new Error('of the preview')) }
    export const Late = { play: () => void setTimeout(() => { globalThis.isOver = true; throw new Error('too late') }, 1500) }
    export const Next = { async play() { while (!globalThis.isOver) await new Promise(done => setTimeout(done, 50)) } }`
  const suite = storybookOf('Late.stories.jsx', { 'Late.stories.jsx': stories })
  const { code } = await suite.test([], ENV)
  expect([code, JSON.parse(suite.read('widget.json'))]).toEqual([
    1,
    {
      states: ['passed', 'passed', 'passed'],
      messages: [expect.stringMatching(/the story "Late" failed after it had ended[^]*too late/)],
    },
  ])
})

test('in Vitest 4 too, one guard() serves browser projects that do and do not extend the root', async () => {
  const config = `${PLUGIN_IMPORT}
    ${PROVIDER_IMPORT}
    const project = name => ({ cacheDir: '${CACHE_DIR}', test: { name, browser: ${chromium()} } })
    export default { plugins: [guard()], test: { ${REPORTERS}, projects: [
      { test: { name: 'node' } }, project('inline'), { extends: true, ...project('extending') },
    ] } }`
  const vitest4 = hosts.find(({ major }) => major === 4)
  const run = await new Suite(vitest4, { 'a.test.js': CRASHES, 'vitest.config.mjs': config }).test()
  expectTitledResults(run)
  expect(run.report.counts.error).toBe(3)
})

test('crashes in Vue and Svelte files have the lines and columns that the debugger finds', async () => {
  const source = `import { render } from 'svelte/server'
    import { test } from 'vitest'
    import { createSSRApp } from 'vue'
    import { renderToString } from 'vue/server-renderer'
    import Profile from './Profile.vue'
    import Title from './Title.svelte'
    test('Vue', () => renderToString(createSSRApp(Profile)).catch(() => {}))
    test('Svelte', () => { try { render(Title).body } catch {} })`
  const places = []
  for (const [plugin, setupFiles] of [
    ['', "'expect-no-throw/vitest/guard'"],
    ['guard()', ''],
  ]) {
    const config = `${PLUGIN_IMPORT}
      import { svelte } from '@sveltejs/vite-plugin-svelte'
      import vue from '@vitejs/plugin-vue'
      export default { plugins: [vue(), svelte(), ${plugin}], test: { ${REPORTERS}, setupFiles: [${setupFiles}] } }`
    const files = { ...filesIn('test/fixtures/stories'), 'a.test.js': source, 'vitest.config.mjs': config }
    const { report } = await new Suite(host, files).test()
    places.push(
      report.tests.map(({ errors }) => /thrown here.*\/([\w.]+:\d+:\d+)/.exec(errors[0]?.stack)?.[1]),
    )
  }
  expect(places[1]).toEqual(places[0])
  expect(places[1]).toEqual([
    expect.stringMatching(/^Profile.vue:6:/),
    expect.stringMatching(/^Title.svelte:3:/),
  ])
})

test.each(hosts)('$name: the browser example has one pass and two errors', async host => {
  const files = filesIn('examples/browser')
  files['vitest.config.mjs'] = files['vitest.config.js']
    .replace(/browser: \{.*/, `browser: ${chromium()}, ${REPORTERS},`)
    .replace('plugins:', `cacheDir: '${CACHE_DIR}', plugins:`)
  delete files['vitest.config.js']
  const { report, output } = await new Suite(host, files).test()
  expect(
    report.tests.map(({ kind }) => kind),
    output,
  ).toEqual(['pass', 'error', 'error'])
})

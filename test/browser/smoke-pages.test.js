// toRunCleanly beside React, Vue and Svelte pages that load through MSW, in jsdom and in Chromium.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { CACHE_DIR, chromium, PROVIDER_IMPORT } from '../support/chromium.js'
import { describeTitles, fixture, hostNamed } from '../support/harness.js'
import { checkout, packagesOf } from '../support/hosts.js'
import { PLUGIN_IMPORT, REPORTERS, Suite } from '../support/suite.js'

const host = hostNamed('storybook')
const read = path => readFileSync(path, 'utf8')
const IN_BROWSER = fixture('smoke-pages')
  .replace("{ setupServer } from 'msw/node'", "{ setupWorker as setupServer } from 'msw/browser'")
  .replace("'http://localhost/user'", "'/user'")
  .replace("listen({ onUnhandledFrame: 'error' })", "start({ quiet: true, onUnhandledFrame: 'bypass' })")
  .replace('server.close()', 'server.stop()')
const DEPENDENCIES = ['msw', 'msw/browser', 'react', 'react-dom/client', 'svelte', 'vue']

for (const [place, source, plugin, test] of [
  [
    'jsdom, with the setup line',
    fixture('smoke-pages'),
    '',
    "environment: 'jsdom', setupFiles: ['expect-no-throw/vitest']",
  ],
  ['Chromium, with the plugin', IN_BROWSER, 'guard()', `browser: ${chromium()}`],
]) {
  const files = {
    'a.test.js': source,
    'UserCard.svelte': read(join(checkout, 'test/fixtures/stories/UserCard.svelte')),
    'public/mockServiceWorker.js': read(join(packagesOf('storybook'), 'msw/lib/mockServiceWorker.js')),
    'vitest.config.mjs': `${PLUGIN_IMPORT}
      ${PROVIDER_IMPORT}
      import { svelte } from '@sveltejs/vite-plugin-svelte'
      export default {
        cacheDir: '${CACHE_DIR}',
        optimizeDeps: { include: ${JSON.stringify(DEPENDENCIES)} },
        resolve: { conditions: ['browser'] },
        plugins: [svelte(), ${plugin}],
        test: { ${REPORTERS}, globals: true, ${test} },
      }`,
  }
  describeTitles(place, files, () => new Suite(host, files).test())
}

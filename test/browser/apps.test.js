// With the plugin, a smoke test in Chromium sees what the frameworks of a page catch.
import { test } from 'vitest'
import { appFiles } from '../support/apps.js'
import { describeFixtures, describeTitles, expectTitledResults, hostNamed } from '../support/harness.js'
import { slowRoute } from '../support/slow-route.js'
import { Suite } from '../support/suite.js'

const include = ['@tanstack/react-query', '@testing-library/react', 'react', 'react-router', 'vue', 'zod']
const browser = { optimizeDeps: { include, exclude: ['svelte'] } }

describeTitles('real frameworks', appFiles('pages'), files =>
  new Suite(hostNamed('storybook'), files, { plugin: true, libraries: 'apps', browser }).test(),
)

describeFixtures('the wait', hostNamed('storybook'), ['smoke-wait'], { browser: true, plugin: true })

test('an import does not use up the wait', async () =>
  expectTitledResults(await slowRoute(hostNamed('storybook'), { browser: true }).test()))

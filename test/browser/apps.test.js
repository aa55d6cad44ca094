// With the plugin, a smoke test in Chromium sees what the frameworks of a page catch.
import { appFiles } from '../support/apps.js'
import { describeTitles, hostNamed } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const include = ['@tanstack/react-query', '@testing-library/react', 'react', 'react-router', 'vue', 'zod']
const browser = { optimizeDeps: { include, exclude: ['svelte'] } }

describeTitles('real frameworks', appFiles('pages'), files =>
  new Suite(hostNamed('storybook'), files, { plugin: true, libraries: 'apps', browser }).test(),
)

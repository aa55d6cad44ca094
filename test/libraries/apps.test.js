// A smoke test fails on each ordinary bug behind each framework, and on nothing that is sound.
import { describe } from 'vitest'
import { appFiles } from '../support/apps.js'
import { describeTitles, hostNamed } from '../support/harness.js'
import { Suite } from '../support/suite.js'

// Jest's jsdom lacks these, and Node's `fetch` takes no signal but Node's own.
const WEB_GLOBALS = `const ofNode = process.getBuiltinModule('vm').runInThisContext('globalThis')
  for (const name of ['fetch', 'Request', 'Response', 'Headers', 'AbortController', 'AbortSignal', 'TextEncoder', 'setImmediate'])
    globalThis[name] = ofNode[name]`

describe.each([
  ['Vitest with the setup line', 'vitest5', {}],
  ['Vitest with the plugin', 'vitest5', { plugin: true }],
  ['Jest with the setup line', 'jest30-node24', {}],
])('%s', (_, name, setup) => {
  const host = hostNamed(name)
  const files = appFiles('routes', 'jobs', 'pages')
  files['pages.test.js'] =
    `/** @${host.runner}-environment jsdom */ import './node-bugs.js'\n${files['pages.test.js']}`
  const config =
    host.runner === 'jest'
      ? {
          transform: {},
          setupFiles: ['./web.cjs'],
          testEnvironmentOptions: { customExportConditions: ['node', 'development'] },
        }
      : {}
  describeTitles('real frameworks', { ...files, 'web.cjs': WEB_GLOBALS }, all =>
    new Suite(host, all, { ...setup, config, libraries: 'apps', esm: true }).test(),
  )
})

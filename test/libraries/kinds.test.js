import { test } from 'vitest'
import { expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

// In parts, or Vitest would take it for the environment of this file.
const IN_DOM = [
  '/**',
  ...['vitest', 'jest'].map(runner => ` * @${runner}-environment jsdom`),
  ` * @${'jest'}-environment-options {"customExportConditions": ["node"]}`,
  ' */\n',
].join('\n')

// The reporter needs no setup line for these. Without timings from an earlier run, Jest uses the workers.
test.each(
  hosts.flatMap(host => (host.runner === 'jest' ? [1, 2] : [2]).map(workers => ({ ...host, workers }))),
)('$name, with $workers workers: the failures of assertion helpers are a fail', async host => {
  const files = fixtures('dom-helpers', 'http-helpers')
  files['dom-helpers.test.js'] = IN_DOM + files['dom-helpers.test.js']
  const config = {
    [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: [],
    maxWorkers: host.workers,
  }
  expectTitledResults(await new Suite(host, files, { config, libraries: 'libraries' }).test())
})

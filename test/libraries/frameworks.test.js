import { describe, test } from 'vitest'
import { configFor } from '../support/environments.js'
import {
  describeFixtures,
  describeTitles,
  expectTitledResults,
  fixture,
  fixtures,
  hosts,
} from '../support/harness.js'
import { Suite } from '../support/suite.js'

describe.each(hosts)('$name', host => {
  describe.each([false, true])('guarded: %s', guard => {
    describe.each(['jsdom', 'happy-dom'])('%s', dom => {
      const options = { config: configFor(host, dom), guard }
      describeFixtures('React 18', host, ['react', 'react-render'], { ...options, libraries: 'react18' })
      describeFixtures('React 19 and Vue', host, ['react', 'react-render', 'vue'], {
        ...options,
        libraries: 'libraries',
      })
    })

    describeFixtures('a job and a command', host, ['smoke-programs'], { guard })

    describeFixtures('Express and Fastify', host, ['servers'], { libraries: 'libraries', guard })
  })

  const guarded = { libraries: 'libraries', guard: true }
  describe.each(['jsdom', 'happy-dom'])('schedulers, probes and pollers in %s', dom =>
    describeFixtures('fixtures', host, ['guard-react', 'guard-vue'], {
      ...guarded,
      config: configFor(host, dom),
    }),
  )
  for (const [libraries, ...names] of [
    ['react18', 'strict-react'],
    ['libraries', 'strict-react', 'strict-libraries'],
  ]) {
    const files = {
      ...fixtures(...names),
      'components.js': fixture('components'),
      // React Router needs a TextEncoder, which Jest's jsdom lacks.
      'text-encoder.js': "import { TextEncoder } from 'node:util'\nglobalThis.TextEncoder ??= TextEncoder",
    }
    const options = { guard: true, plugin: host.major === 5, libraries, config: configFor(host, 'jsdom') }
    describeTitles(`strict beside ${libraries}`, files, () => new Suite(host, files, options).test())
  }
  // In Jest, bluebird only prints its rejections, since it has a copy of `process`.
  test.runIf(host.runner === 'vitest')('a dropped rejection of bluebird', async () => {
    const source = `import Bluebird from 'bluebird'
      test('error: drops one', () => void Bluebird.reject(new Error('lost')))
      test('pass: its neighbour', () => new Promise(resolve => setTimeout(resolve, 50)))`
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, guarded).test())
  })
  // MSW has dependencies that Jest cannot require.
  if (host.runner === 'vitest')
    describeFixtures('a failed expect in a handler of MSW', host, ['guard-handlers'], guarded)
})

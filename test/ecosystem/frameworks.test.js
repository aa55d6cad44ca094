import { describe, test } from 'vitest'
import { configFor } from '../support/environments.js'
import { expectFixturesToHold, hosts } from '../support/harness.js'

describe.each(hosts)('$name', host => {
  describe.each([false, true])('guarded: %s', guard => {
    describe.each(['jsdom', 'happy-dom'])('%s', dom => {
      const options = { config: configFor(host, dom), guard }
      test('React 18', () =>
        expectFixturesToHold(host, ['react', 'react-render'], { ...options, libraries: 'react18' }))
      test('React 19 and Vue', () =>
        expectFixturesToHold(host, ['react', 'react-render', 'vue'], { ...options, libraries: 'libraries' }))
    })

    test('Express and Fastify', () =>
      expectFixturesToHold(host, ['servers'], { libraries: 'libraries', guard }))
  })

  const guarded = { libraries: 'libraries', guard: true }
  test.each(['jsdom', 'happy-dom'])('schedulers, probes and pollers in %s', dom =>
    expectFixturesToHold(host, ['guard-react', 'guard-vue'], { ...guarded, config: configFor(host, dom) }),
  )
  // MSW has dependencies that Jest cannot require.
  test.runIf(host.runner === 'vitest')('a failed expect in a handler of MSW', () =>
    expectFixturesToHold(host, ['guard-handlers'], guarded),
  )
})

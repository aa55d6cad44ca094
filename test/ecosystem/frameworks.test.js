import { describe, test } from 'vitest'
import { expectFixturesToHold, hosts } from '../support/harness.js'

function configFor(host, dom) {
  if (host.runner === 'vitest') return { environment: dom }
  return {
    testEnvironment: dom === 'jsdom' ? dom : '@happy-dom/jest-environment',
    testEnvironmentOptions: { customExportConditions: ['node'] },
  }
}

describe.each(hosts)('$name', host => {
  describe.each(['jsdom', 'happy-dom'])('%s', dom => {
    const config = configFor(host, dom)
    test('React 18', () =>
      expectFixturesToHold(host, ['react', 'react-render'], { config, libraries: 'react18' }))
    test('React 19 and Vue', () =>
      expectFixturesToHold(host, ['react', 'react-render', 'vue'], { config, libraries: 'libraries' }))
  })
})

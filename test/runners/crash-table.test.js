// A change in V8 or in Node has to turn this red, and not a user's check blind.
import { describe, test } from 'vitest'
import { crashesOfMocks, crashTable } from '../support/crash-table.js'
import { configFor } from '../support/environments.js'
import { expectTitledResults, hosts, hostsOf } from '../support/harness.js'

const WAYS = [
  ...hosts.map(host => [host.name, host, false]),
  ...hostsOf('vitest').map(host => [`${host.name} with the plugin`, host, '{ crashes: false }']),
]

describe.each(WAYS)('%s: what is a crash, and what is not', (_, host, plugin) => {
  test('in Node', async () =>
    expectTitledResults(await crashTable(host, 'node', { plugin, moreCrashes: crashesOfMocks(host) }).test()))

  test('in jsdom', async () =>
    expectTitledResults(
      await crashTable(host, 'dom', { plugin, common: false, config: configFor(host, 'jsdom') }).test(),
    ))
})

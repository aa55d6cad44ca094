// A guarded suite with a baseline of 10,000 entries, as a ratio to the same suite with none.
import { Suite } from '../test/support/suite.js'
import { BASELINE } from '../test/support/unguarded.js'
import { copies, source } from './files.js'
import { ratios } from './measure.js'
import { fillCaches, raceSuites } from './race-suites.js'

// Wall time varies from round to round by more than the room under the target.
const ROUNDS = 15

// The entries are spread over 1,000 files, of which the suite runs a few.
const entries = Array.from({ length: 10_000 }, (_, n) => ({
  file: `${n % 1000}.test.js`,
  test: `the orders of a customer > lists those of week ${n}`,
  exception: "TypeError: Cannot read properties of undefined (reading 'data')",
  thrownIn: `loadOrders (src/orders/api-${n % 50}.js)`,
}))

export async function baseline(host) {
  const files = copies(8, source('disk-suite.js').replace('length: 25', 'length: 10'))
  const options = { guard: true, plugin: host.runner === 'vitest', reporter: {}, config: { maxWorkers: 1 } }
  const suites = {
    none: new Suite(host, files, options),
    full: new Suite(
      host,
      { ...files, [BASELINE]: `${JSON.stringify({ version: 1, entries }, undefined, 2)}\n` },
      options,
    ),
  }
  await fillCaches(suites)
  const { none, full } = await raceSuites(suites, ROUNDS)
  return [['10,000 entries / none, wall time', ratios(full.wall, none.wall), { atMost: 1.05 }]]
}

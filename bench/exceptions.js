// The plugin on suites whose own code throws and catches much.
import { Suite } from '../test/support/suite.js'
import { copies, source } from './files.js'
import { rowsOf } from './plugin.js'
import { usageOf } from './race-suites.js'

// The suite is short, so one round varies by more than the room under its target.
const DISK_ROUNDS = 15

/** The time of the loops alone, which a whole run would water down. */
async function loopRows(host) {
  const files = { 'a.test.js': source('exceptions-suite.js') }
  const suites = [{ config: { setupFiles: [] } }, { plugin: true }].map(
    options => new Suite(host, files, { reporter: false, ...options }),
  )
  const rounds = []
  for (let round = 0; round < 5; round++) {
    for (const suite of suites) await usageOf(suite)
    rounds.push(suites.map(suite => JSON.parse(suite.read('figures.json'))))
  }
  const ratiosOf = name => rounds.map(([none, plugin]) => plugin[name] / none[name])
  return [
    ['30,000 caught new URL(text), plugin', ratiosOf('url'), { atMost: 6 }],
    ['30,000 exceptions through 30 frames, plugin', ratiosOf('deep'), { atMost: 6 }],
  ]
}

export async function exceptions(host) {
  return [
    ...(await rowsOf(host, 'disk', { files: copies(4, source('disk-suite.js')), rounds: DISK_ROUNDS })),
    ...(await loopRows(host)),
  ]
}

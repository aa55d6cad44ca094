import { describe, test } from 'vitest'
import { expectEveryVerdict, expectFixturesToHold, hostsOf } from '../support/harness.js'

describe.each(hostsOf('vitest'))('$name', host => {
  test.each(['threads', 'vmThreads', 'vmForks'])('every verdict holds in the %s pool', pool =>
    expectEveryVerdict(host, { config: { pool } }),
  )
})

// Without timings from an earlier run, Jest uses the workers that it is given.
describe.each(hostsOf('jest'))('$name', host => {
  const args = ['--maxWorkers=2']
  test('every verdict holds in workers', () => expectEveryVerdict(host, { args }))
  test('in worker threads', () =>
    expectFixturesToHold(host, ['hostile', 'background', 'caught'], {
      args,
      config: { workerThreads: true },
    }))
})

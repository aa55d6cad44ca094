import { describe } from 'vitest'
import { describeEveryVerdict, describeFixtures, hostsOf } from '../support/harness.js'

describe.each(hostsOf('vitest'))('$name', host => {
  describe.each(['threads', 'vmThreads', 'vmForks'])('every verdict holds in the %s pool', pool =>
    describeEveryVerdict('fixtures', host, { config: { pool } }),
  )
})

// Without timings from an earlier run, Jest uses the workers that it is given.
describe.each(hostsOf('jest'))('$name', host => {
  const args = ['--maxWorkers=2']
  describeEveryVerdict('every verdict holds in workers', host, { args })
  describeFixtures('in worker threads', host, ['hostile', 'background', 'caught'], {
    args,
    config: { workerThreads: true },
  })
})

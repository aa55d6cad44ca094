import { describe, expect, test } from 'vitest'
import { expectTitledResults, fixtures, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

describe.each(hostsOf('vitest'))('$name', host => {
  test('the guard’s fixtures have the results that they have with the debugger', async () => {
    const files = fixtures('guard', 'guard-retries', 'guard-shared', 'guard-assertions', 'plugin')
    const run = await new Suite(host, files, { plugin: true }).test()
    expectTitledResults(run)
    expect(run.output).not.toMatch(/^expect-no-throw: /m)
  })
})

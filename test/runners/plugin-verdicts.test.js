import { describe, expect, test } from 'vitest'
import { describeFixtures, hostsOf } from '../support/harness.js'

describe.each(hostsOf('vitest'))('$name', host => {
  const names = ['guard', 'guard-retries', 'guard-shared', 'guard-assertions', 'plugin']
  describeFixtures('the guard’s fixtures under the plugin', host, names, { plugin: true }, run =>
    test('the plugin has nothing to say', () => expect(run().output).not.toMatch(/^expect-no-throw: /m)),
  )
})

import { describe, expect, test } from 'vitest'
import { guarded, HELPERS } from '../support/guarded.js'
import { describeFixtures, expectTitledResults, hosts } from '../support/harness.js'

describe.each(hosts)('$name', host => {
  describeFixtures('the limit is on frames', host, ['guard-limit'], { guard: true }, run =>
    test('the output names where it was hit', () =>
      expect(/^expect-no-throw: in guard-limit.test.js, .* rest of: (.*)/m.exec(run().output)[1]).toBe(
        '"pass: a rethrow through 2,000 frames", "pass: a check has the same limit", a hook before "error: its test is watched (TypeError)"',
      )),
  )

  describeFixtures('probes for files use up none of it, beside mocks and wrappers', host, ['guard-files'], {
    guard: true,
  })

  // On Node 20, V8 may throw the RangeError once more.
  test.runIf(host.node !== process.execPath)(
    'a stack overflow through a catch that rethrows ends',
    async () => {
      const source = `${HELPERS}
      const walk = node => { try { return walk(node.next) } catch (error) { throw error } }
      const ring = {}; ring.next = ring
      test('pass: overflows', () => expect(() => walk(ring)).toThrow(RangeError), 150_000)
      test('error: the next test is watched again (TypeError)', () => quietly(titleOf)())`
      const run = await guarded(host, { 'a.test.js': source }).test()
      expectTitledResults(run)
      expect(run.output).toContain('for the rest of: "pass: overflows"')
    },
  )
})

describe.each(hosts.filter(({ major }) => major !== 3 && major !== 29))('a check in $name', host => {
  const plugin = host.runner === 'vitest'
  describeFixtures('has a limit too', host, ['check-limit'], { plugin }, run =>
    test('the output says so', () => {
      const after = plugin ? 'had only the plugin' : 'stopped looking for caught exceptions'
      expect(run().output).toContain(
        `in "pass: many throws", toRunCleanly reached its exception limit, and ${after}`,
      )
      expect(run().output).toMatch(/in "pass: many logs", .* stopped looking at what is logged/)
    }),
  )
})

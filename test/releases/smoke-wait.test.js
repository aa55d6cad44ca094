import { describe, expect, test } from 'vitest'
import { describeFixtures, expectTitledResults, hosts } from '../support/harness.js'
import { slowRoute } from '../support/slow-route.js'
import { Suite } from '../support/suite.js'

const noticesIn = ({ output }) => output.match(/^expect-no-throw: .*/gm)

const TIME_OF_TEST = `import { createServer } from 'node:http'
  const wait = ms => new Promise(resolve => setTimeout(resolve, ms))
  const server = createServer(() => {})
  beforeAll(() => new Promise(resolve => server.listen(0, '127.0.0.1', resolve)))
  afterAll(() => void server.close().closeAllConnections())

  test('pass: a request', () =>
    expect(() => void fetch('http://127.0.0.1:' + server.address().port).catch(() => {})).toRunCleanly({ timeout: 100 }), 60_000)
  describe('after a slow hook', () => {
    beforeEach(() => wait(1500), 60_000)
    test('pass: the test has all of its time', () => expect(() => wait(800)).toRunCleanly(), 2000)
  })`

describe.each(hosts)('$name', host => {
  describeFixtures('the wait', host, ['smoke-wait'], { plugin: host.major === 5 }, run =>
    test('the run says once for a test what it has missed, and where that began', () =>
      expect(noticesIn(run())).toEqual([
        expect.stringContaining('an outer check'),
        expect.stringMatching(
          /"pass: a timer that is missed twice", toRunCleanly .* 3000 ms\), started from smoke-wait.test.js:7:/,
        ),
      ])),
  )

  test('a request that is left gets a notice, and a hook takes no time from its test', async () => {
    const run = await new Suite(host, { 'a.test.js': TIME_OF_TEST }).test()
    expectTitledResults(run)
    expect(noticesIn(run)).toEqual([expect.stringMatching(/"pass: a request", .*a\.test\.js:8:/)])
  })

  test.runIf(host.runner === 'vitest')('an import does not use up the wait', async () =>
    expectTitledResults(await slowRoute(host, {}).test()),
  )

  test.runIf(host.runner === 'vitest')('an import that outlasts the test gets a notice', async () => {
    const run = await new Suite(host, {
      'never.js': 'await new Promise(() => {})',
      'a.test.js':
        "test('pass: a', () => expect(() => void import('./never.js').then(String)).toRunCleanly(), 2000)",
    }).test()
    expectTitledResults(run)
    expect(noticesIn(run)).toEqual([expect.stringContaining('an import(), started from a.test.js:1:')])
  })
})

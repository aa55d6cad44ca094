import { afterAll, beforeAll, describe, test } from 'vitest'
import { expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { startRedis } from '../support/redis.js'
import { Suite } from '../support/suite.js'

const ZONE = `import zone from 'zone.js/node'
  test('usage: zone.js', () => expect(() => void zone).toNotThrow(undefined, { background: true }))
  test('fail: a check without background', () => expect(() => Promise.reject(1)).toNotThrow())
  test('fail: not awaited', () => void expect(() => Promise.reject(1)).toNotThrow().finally(() => {}))`

let redis
beforeAll(async () => void (redis = await startRedis()))
afterAll(() => redis?.stop())

describe.each(hosts)('$name', host => {
  test.each([false, true])('background is right beside real libraries, guarded: %s', async guard => {
    const suite = new Suite(
      host,
      { ...fixtures('libraries'), 'zone.test.js': ZONE },
      { libraries: 'libraries', guard },
    )
    expectTitledResults(await suite.test([], { NO_COLOR: '1', REDIS_PORT: redis.port }))
  })

  test('zone.js may also be loaded before the setup line', async () => {
    const config = {
      [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: [
        'zone.js/node',
        `expect-no-throw/${host.runner}`,
      ],
    }
    expectTitledResults(
      await new Suite(host, { 'zone.test.js': ZONE }, { config, libraries: 'libraries' }).test(),
    )
  })
})

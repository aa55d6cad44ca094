import { describe, test } from 'vitest'
import { configFor } from '../support/environments.js'
import { guarded, HELPERS, inOneWorkerOf, setupKeyOf } from '../support/guarded.js'
import { describeEveryVerdict, describeFixtures, expectTitledResults, hosts } from '../support/harness.js'

const MODES = {
  vitest: [
    ...['threads', 'vmThreads', 'vmForks'].map(pool => ({ pool })),
    { isolate: false, fileParallelism: false },
  ],
  jest: [{ maxWorkers: 1 }, { maxWorkers: 2 }, { maxWorkers: 2, workerThreads: true }],
}

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  const setupKey = setupKeyOf(host)
  const inOneWorker = inOneWorkerOf(host)
  const guard = `expect-no-throw/${host.runner}/guard`

  describe.each(MODES[host.runner])('with %j', config =>
    describeFixtures('fixtures', host, ['guard', 'guard-retries'], { guard: true, config }),
  )

  describe.each(['jsdom', 'happy-dom'])('in %s', dom =>
    describeFixtures(
      'fixtures',
      host,
      ['guard-dom', 'listeners', 'batches', ...(dom === 'jsdom' ? ['dom', 'reported'] : [])],
      {
        guard: true,
        config: configFor(host, dom),
      },
    ),
  )

  describeEveryVerdict('the checks’ own fixtures have the results that they have without it', host, {
    guard: true,
  })

  describeFixtures(
    'so have those of ordinary tests',
    host,
    ['ordinary', 'retries', ...(isJest ? [] : ['vitest-ordinary'])],
    {
      guard: true,
    },
  )

  test('a DOM that a beforeAll sets up is watched too', async () => {
    const source = `beforeAll(() => {
        const defaultView = Object.assign(new EventTarget(), { document: (globalThis.document = {}) })
        Object.assign(document, { defaultView })
      })
      test('error: says "on the window"', () =>
        void document.defaultView.dispatchEvent(Object.assign(new Event('error'), { error: new Error('reported') })))`
    expectTitledResults(await guarded(host, { 'a.test.js': source }).test())
  })

  describeFixtures('so is each DOM that a beforeEach sets up', host, ['own-doms'], { guard: true })

  // Vitest's own runner hangs there.
  test.runIf(isJest)('a library’s Promise and fake timers make nothing hang', async () => {
    const files = {
      'setup.js': "globalThis.Promise = require('promise')",
      'a.test.js': `${HELPERS}
        jest.useFakeTimers()
        test('pass: nothing', () => {})
        test('error: a crash', () => quietly(titleOf)())`,
    }
    const config = { setupFiles: ['./setup.js'] }
    const suite = guarded(host, files, config, { libraries: 'libraries' })
    suite.timeout = 60_000
    expectTitledResults(await suite.test())
  })

  test('a polyfill for frames may call back at once', async () => {
    const files = {
      'setup.js': 'globalThis.requestAnimationFrame = callback => callback(0)',
      'a.test.js': "test('pass: a frame', () => new Promise(resolve => requestAnimationFrame(resolve)))",
    }
    const config = { [setupKey]: ['./setup.js', guard], ...(!isJest && { sequence: { setupFiles: 'list' } }) }
    expectTitledResults(await guarded(host, files, config).test())
  })

  test('an allowance holds after an earlier file has loaded node:domain', async () => {
    const source = `import domain from 'node:domain'
      import { allowException } from 'ADAPTER'
      ${HELPERS}
      test('pass: allowed', () => wait(20, allowException('meant'), setTimeout(raise('meant'), 1, domain)))
      test('error: not allowed', () => wait(20, setTimeout(raise('meant'), 1)))`
    expectTitledResults(await guarded(host, { 'a.test.js': source, 'b.test.js': source }, inOneWorker).test())
  })
})

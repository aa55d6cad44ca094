import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { describeFixtures, expectTitledResults, hosts } from '../support/harness.js'
import { lazyPages } from '../support/lazy-pages.js'
import { slowRoute } from '../support/slow-route.js'
import { keepAliveServer, runLeaks } from '../support/leaks.js'

const rounds = Array.from({ length: Number(process.env.STRESS_ROUNDS ?? 10) }, (_, index) => index + 1)

const address = keepAliveServer()
let spinners
beforeAll(() => {
  spinners = Array.from({ length: 2 * availableParallelism() }, () => new Worker('for (;;);', { eval: true }))
})
afterAll(() => Promise.all(spinners.map(spinner => spinner.terminate())))

describe.each(hosts)('$name', host => {
  describe.each(rounds)('no verdict changes under CPU load, round %i', round => {
    const pool = ['forks', 'threads', 'vmThreads'][round % 3]
    const options =
      host.runner === 'vitest' ? { config: { pool } } : { args: [`--maxWorkers=${1 + (round % 2)}`] }
    describeFixtures('checks', host, ['forgotten', 'background'], options)
    describeFixtures('the guard', host, ['guard', 'guard-retries'], { ...options, guard: true })
  })

  test.runIf(host.runner === 'vitest').each(rounds)(
    'a lazy page always loads in time, round %i',
    async round => {
      const crashes = round % 2 === 0
      const run = await lazyPages(host, { crashes, plugin: host.major === 5 }).test()
      expectTitledResults(run)
      expect(run.code, run.output).toBe(crashes ? 1 : 0)
    },
  )

  test.runIf(host.runner === 'vitest').each(rounds)(
    'a smoke test sees the crash of a slow route, round %i',
    async () => expectTitledResults(await slowRoute(host, {}).test()),
  )

  test.each(rounds)('leaks are always green when cancelled and red when they fail, round %i', async round => {
    for (const leftovers of ['cancel', 'fail']) {
      const dom = ['jsdom', undefined, 'happy-dom'][round % 3]
      const run = await runLeaks(host, { leftovers, dom, address: address() })
      expectTitledResults(run)
      expect(run.code, run.output).toBe(leftovers === 'fail' ? 1 : 0)
    }
  })
})

import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { afterAll, beforeAll, describe, test } from 'vitest'
import { expectFixturesToHold, hosts } from '../support/harness.js'

const rounds = Array.from({ length: Number(process.env.STRESS_ROUNDS ?? 10) }, (_, index) => index + 1)

let spinners
beforeAll(() => {
  spinners = Array.from({ length: 2 * availableParallelism() }, () => new Worker('for (;;);', { eval: true }))
})
afterAll(() => Promise.all(spinners.map(spinner => spinner.terminate())))

describe.each(hosts)('$name', host => {
  test.each(rounds)('no verdict changes under CPU load, round %i', async round => {
    const pool = ['forks', 'threads', 'vmThreads'][round % 3]
    const options =
      host.runner === 'vitest' ? { config: { pool } } : { args: [`--maxWorkers=${1 + (round % 2)}`] }
    await expectFixturesToHold(host, ['forgotten', 'background'], options)
    await expectFixturesToHold(host, ['guard', 'guard-retries'], { ...options, guard: true })
  })
})

// Runs as a test file inside each runner, and leaves its figures in figures.json.
import fs from 'node:fs'
import { expectNoThrow } from 'ADAPTER'
import { heapAfterCollection, race } from './measure.js'

const PASS = { pass: true, message: () => '' }
expect.extend({ toDoNothing: () => PASS, toDoNothingLater: async () => PASS })

class QuotaError extends Error {}
let calls = 0
const save = () => void calls++
const saveLater = async () => save()
const figures = {}
afterAll(() => fs.writeFileSync('figures.json', JSON.stringify(figures)))

test('speed', async () => {
  figures.speed = await race({
    toNotThrow(n) {
      while (n--) expect(() => save()).toNotThrow(QuotaError)
    },
    emptyMatcher(n) {
      while (n--) expect(() => save()).toDoNothing(QuotaError)
    },
    async awaited(n) {
      while (n--) await expect(() => saveLater()).toNotThrow(QuotaError)
    },
    async emptyAsyncMatcher(n) {
      while (n--) await expect(() => saveLater()).toDoNothingLater(QuotaError)
    },
  })
  expect(calls).toBeGreaterThan(0)
}, 600_000)

test.each(['sync', 'awaited'])(
  '%s memory',
  async mode => {
    async function heapAfter(checks) {
      if (mode === 'sync') while (checks--) expectNoThrow(save, QuotaError)
      else while (checks--) await expectNoThrow(saveLater, QuotaError)
      return heapAfterCollection()
    }
    const warm = await heapAfter(10_000)
    figures[mode] = (await heapAfter(200_000)) - warm
  },
  600_000,
)

// These come last, because they turn the debugger on.
test('smoke tests', async () => {
  figures.smoke = await race(
    {
      async toRunCleanly(n) {
        while (n--) await expect(save).toRunCleanly()
      },
      async watched(n) {
        while (n--) await expect(save).toNotThrow({ background: true, caught: true })
      },
    },
    { rounds: 11 },
  )
  expect(calls).toBeGreaterThan(0)
}, 600_000)

test('routes', async () => {
  // These are loaded only here, since they do not load in Jest's jsdom.
  const { express, request } = globalThis.vi ? await import('./server.js') : require('./server.js')
  const app = express().get('/users', async (_, response) => response.json([{ id: await saveLater() }]))
  const get = () => request(app).get('/users')
  figures.route = await race(
    {
      async plain(n) {
        while (n--) await expect(get).toRunCleanly()
      },
      async all(n) {
        while (n--) await expect(get).toRunCleanly({ caught: 'all' })
      },
    },
    { rounds: 11 },
  )
  expect(calls).toBeGreaterThan(0)
}, 600_000)

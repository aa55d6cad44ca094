// Runs as a test file inside each runner, and leaves its figures in figures.json.
import assert from 'node:assert'
import fs from 'node:fs'
import { expectNoThrow } from 'ADAPTER'
import { expectNoThrow as fromRoot } from 'expect-no-throw'
import { heapAfterCollection, race } from './measure.js'

const PASS = { pass: true, message: () => '' }
expect.extend({ toDoNothing: () => PASS })

class QuotaError extends Error {}
// Without the runner's lookup of an import, which can cost more than either function.
const [localRoot, localDoesNotThrow] = [fromRoot, assert.doesNotThrow]
let calls = 0
const save = () => void calls++
const saveLater = async () => save()
const figures = {}
afterAll(() => fs.writeFileSync('figures.json', JSON.stringify(figures)))

test('speed', () => {
  figures.speed = race({
    toNotThrow(n) {
      while (n--) expect(() => save()).toNotThrow(QuotaError)
    },
    emptyMatcher(n) {
      while (n--) expect(() => save()).toDoNothing(QuotaError)
    },
    notToThrow(n) {
      while (n--) expect(() => save()).not.toThrow(QuotaError)
    },
    adapter(n) {
      while (n--) expectNoThrow(() => save(), QuotaError)
    },
    root(n) {
      while (n--) fromRoot(() => save(), QuotaError)
    },
    doesNotThrow(n) {
      while (n--) assert.doesNotThrow(() => save(), QuotaError)
    },
    rootLocal(n) {
      while (n--) localRoot(() => save(), QuotaError)
    },
    doesNotThrowLocal(n) {
      while (n--) localDoesNotThrow(() => save(), QuotaError)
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
    figures[mode] = (await heapAfter(1_000_000)) - warm
  },
  600_000,
)

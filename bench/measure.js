import process from 'node:process'
import v8 from 'node:v8'
import vm from 'node:vm'

const ROUNDS = 61
const ROUND_NS = 4e6

const median = values => [...values].sort((a, b) => a - b)[values.length >> 1]

async function time(loop, count) {
  const start = process.hrtime.bigint()
  await loop(count)
  return Number(process.hrtime.bigint() - start)
}

/** Times loops in turns, and returns each one's nanoseconds per call in every round. */
async function race(loops, { rounds = ROUNDS, roundNs = ROUND_NS } = {}) {
  const cases = []
  for (const [name, loop] of Object.entries(loops)) {
    let count = 64
    for (let warmUp = 0; warmUp < 3; warmUp++) while ((await time(loop, count)) < roundNs) count *= 2
    cases.push({ name, loop, count, times: [] })
  }
  for (let round = 0; round < rounds; round++) {
    // A loop inherits the garbage of the one before it, so each round has another order.
    const order = cases.map(one => [Math.random(), one]).sort(([a], [b]) => a - b)
    for (const [, { loop, count, times }] of order) times.push((await time(loop, count)) / count)
  }
  return Object.fromEntries(cases.map(({ name, times }) => [name, times]))
}

/** The ratio of `a` to `b` in each round, so that a busy moment weighs on both. */
const ratios = (a, b) => a.map((value, round) => value / b[round])

function heapAfterCollection() {
  v8.setFlagsFromString('--expose-gc')
  vm.runInNewContext('gc(); gc()')
  return process.memoryUsage().heapUsed
}

export { heapAfterCollection, median, race, ratios }

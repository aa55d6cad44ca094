import process from 'node:process'
import v8 from 'node:v8'
import vm from 'node:vm'

const ROUNDS = 151
const ROUND_NS = 4e6

const median = values => [...values].sort((a, b) => a - b)[values.length >> 1]

function time(loop, count) {
  const start = process.hrtime.bigint()
  loop(count)
  return Number(process.hrtime.bigint() - start)
}

/** Times loops in turns, and returns each one's nanoseconds per call in every round. */
function race(loops) {
  const cases = Object.entries(loops).map(([name, loop]) => {
    let count = 64
    for (let warmUp = 0; warmUp < 3; warmUp++) while (time(loop, count) < ROUND_NS) count *= 2
    return { name, loop, count, rounds: [] }
  })
  for (let round = 0; round < ROUNDS; round++) {
    // A loop inherits the garbage of the one before it, so each round has another order.
    const order = cases.map(one => [Math.random(), one]).sort(([a], [b]) => a - b)
    for (const [, { loop, count, rounds }] of order) rounds.push(time(loop, count) / count)
  }
  return Object.fromEntries(cases.map(({ name, rounds }) => [name, rounds]))
}

/** The median over the rounds of `a` to `b`, so that a busy moment weighs on both. */
const ratio = (a, b) => median(a.map((value, round) => value / b[round]))

function heapAfterCollection() {
  v8.setFlagsFromString('--expose-gc')
  vm.runInNewContext('gc(); gc()')
  return process.memoryUsage().heapUsed
}

export { heapAfterCollection, median, race, ratio }

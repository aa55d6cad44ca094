// Whether a row of the benchmark holds its target.
import { median } from './measure.js'

/** By the sign test, the true median is unlikely to be below this. With very few rounds, it is the lowest of them. */
function lowestLikelyMedian(rounds) {
  const rank = Math.floor((rounds.length - 1.645 * Math.sqrt(rounds.length)) / 2)
  return rounds.toSorted((a, b) => a - b)[Math.max(rank, 0)]
}

/**
 * `measured` is one figure, or that of each round. A target that is known to be missed has `failsAbove`, so that the
 * row still shows a slowdown.
 */
export function judge(measured, { atMost = Infinity, failsAbove = atMost } = {}) {
  const rounds = [measured].flat()
  const value = median(rounds)
  if (value <= atMost) return { value, remark: '', fails: false }
  const isWithin = limit => lowestLikelyMedian(rounds) <= limit
  if (isWithin(atMost)) return { value, remark: 'over, but within the noise of its rounds', fails: false }
  if (isWithin(failsAbove))
    return { value, remark: `MISSED, as known (fails above ${failsAbove})`, fails: false }
  return { value, remark: 'MISSED', fails: true }
}

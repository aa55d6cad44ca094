import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { median } from './measure.js'

const ROUNDS = 3

function measure(runner, results, folder) {
  const script = fileURLToPath(new URL('report-once.js', import.meta.url))
  const once = () =>
    JSON.parse(
      execFileSync(process.execPath, [script, runner, results, folder], {
        stdio: ['ignore', 'pipe', 'ignore'],
      }),
    )
  const rounds = Array.from({ length: ROUNDS }, once)
  return { ms: median(rounds.map(round => round.ms)), mb: median(rounds.map(round => round.mb)) }
}

export function reporters(runner, folder) {
  const [small, large] = [10_000, 100_000].map(results => measure(runner, results, folder))
  return [
    ['reporting 100,000 results, s', large.ms / 1000, { atMost: 2 }],
    ['time, 100,000 / 10,000 results', large.ms / small.ms, { atMost: 12 }],
    ['added peak memory, 100,000 / 10,000 results', large.mb / small.mb, { atMost: 12 }],
  ]
}

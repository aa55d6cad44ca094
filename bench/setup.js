import { Suite } from '../test/support/suite.js'
import { ratio } from './measure.js'

const FILES = 100
// Jest's runs are shorter, and vary more.
const ROUNDS = { vitest: 7, jest: 31 }

export async function setup(host) {
  const tests = Array.from({ length: FILES }, (_, n) => [
    `${n}.test.js`,
    `test('adds', () => expect(${n} + 1).toBe(${n + 1}))`,
  ])
  const files = { ...Object.fromEntries(tests), 'empty.js': '' }
  const empty = { [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: ['./empty.js'] }
  const cases = [{}, empty].map(config => ({
    suite: new Suite(host, files, { config, reporter: false }),
    rounds: [],
  }))

  // The first round fills the runner's caches, and is not counted.
  for (let round = 0; round <= ROUNDS[host.runner]; round++) {
    for (const { suite, rounds } of round % 2 ? cases : [...cases].reverse()) {
      const start = performance.now()
      const { code, output } = await suite.test()
      if (code !== 0) throw new Error(output)
      if (round > 0) rounds.push(performance.now() - start)
    }
  }
  return [
    ['100 files, setup line / empty setup file', ratio(cases[0].rounds, cases[1].rounds), { atMost: 1.05 }],
  ]
}

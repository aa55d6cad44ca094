import { Suite } from '../test/support/suite.js'
import { ratio } from './measure.js'

const FILES = 100
// A run of Vitest takes several times as long, and varies less.
const ROUNDS = { vitest: 1, jest: 7 }

function caseWith(host, setupFile, matcher) {
  const tests = Array.from({ length: FILES }, (_, n) => [
    `${n}.test.js`,
    `test('runs', () => expect(() => ${n}).${matcher}())`,
  ])
  const config = { [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: [setupFile] }
  const options = { config, reporter: false, libraries: 'libraries' }
  return { suite: new Suite(host, { ...Object.fromEntries(tests), 'empty.js': '' }, options), times: [] }
}

export async function setup(host) {
  const ours = caseWith(host, `expect-no-throw/${host.runner}`, 'toNotThrow')
  const empty = caseWith(host, './empty.js', 'not.toThrow')
  const extended = host.runner === 'jest' && caseWith(host, 'jest-extended/all', 'toBeFunction')
  const cases = [ours, empty, extended].filter(Boolean)

  // Jest's first round fills its cache, and is not counted.
  for (let round = extended ? 0 : 1; round <= ROUNDS[host.runner]; round++) {
    for (const { suite, times } of round % 2 ? cases : [...cases].reverse()) {
      const start = performance.now()
      const { code, output } = await suite.test()
      if (code !== 0) throw new Error(output)
      if (round > 0) times.push(performance.now() - start)
    }
  }
  return [
    ['100 files, setup line / empty setup file', ratio(ours.times, empty.times), { atMost: 1.1 }],
    ...(extended
      ? [['100 files, setup line / jest-extended’s', ratio(ours.times, extended.times), { atMost: 1 }]]
      : []),
  ]
}

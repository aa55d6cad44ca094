import { Suite } from '../test/support/suite.js'
import { ratio } from './measure.js'
import { raceSuites } from './race-suites.js'

const FILES = 100
// A run of Vitest takes several times as long, and varies less.
const ROUNDS = { vitest: 3, jest: 7 }
const TARGETS = { vitest: 1.1, jest: 1.2 }

function suiteWith(host, setupFile, matcher) {
  const tests = Array.from({ length: FILES }, (_, n) => [
    `${n}.test.js`,
    `test('runs', () => expect(() => ${n}).${matcher}())`,
  ])
  const config = { [host.runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles']: [setupFile] }
  const options = { config, reporter: false, libraries: 'libraries' }
  return new Suite(host, { ...Object.fromEntries(tests), 'empty.js': '' }, options)
}

export async function setup(host) {
  const suites = {
    ours: suiteWith(host, `expect-no-throw/${host.runner}`, 'toNotThrow'),
    empty: suiteWith(host, './empty.js', 'not.toThrow'),
    ...(host.runner === 'jest' && { extended: suiteWith(host, 'jest-extended/all', 'toBeFunction') }),
  }
  const { ours, empty, extended } = await raceSuites(suites, ROUNDS[host.runner])
  return [
    [
      '100 files, setup line / empty setup file',
      ratio(ours.wall, empty.wall),
      { atMost: TARGETS[host.runner] },
    ],
    ...(extended
      ? [['100 files, setup line / jest-extended’s', ratio(ours.wall, extended.wall), { atMost: 1 }]]
      : []),
  ]
}

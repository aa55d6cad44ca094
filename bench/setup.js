import { Suite } from '../test/support/suite.js'
import { ratios } from './measure.js'
import { fillCaches, raceSuites } from './race-suites.js'

// A file takes Vitest several times as long. Many short rounds give a steadier median than a few long ones.
const FILES = { vitest: 20, jest: 100 }
const ROUNDS = { vitest: 7, jest: 9 }
const TARGETS = { vitest: 1.1, jest: 1.2 }

function suiteWith(host, setupFile, matcher) {
  const tests = Array.from({ length: FILES[host.runner] }, (_, n) => [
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
  await fillCaches(suites)
  const { ours, empty, extended } = await raceSuites(suites, ROUNDS[host.runner])
  return [
    ['setup line / empty setup file', ratios(ours.wall, empty.wall), { atMost: TARGETS[host.runner] }],
    ...(extended ? [['setup line / jest-extended’s', ratios(ours.wall, extended.wall), { atMost: 1 }]] : []),
  ]
}

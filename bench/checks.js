import { readFileSync } from 'node:fs'
import { Suite } from '../test/support/suite.js'
import { ratio } from './measure.js'

const source = name => readFileSync(new URL(name, import.meta.url), 'utf8')

export async function checks(host) {
  const files = { 'measure.js': source('measure.js'), 'checks.test.js': source('in-runner.js') }
  const suite = new Suite(host, files, { reporter: false })
  const { code, output } = await suite.test()
  if (code !== 0) throw new Error(output)
  const { speed, sync, awaited } = JSON.parse(suite.read('figures.json'))
  return [
    ['toNotThrow(X) / empty matcher', ratio(speed.toNotThrow, speed.emptyMatcher), { atMost: 1.1 }],
    ['toNotThrow(X) / .not.toThrow(X)', ratio(speed.toNotThrow, speed.notToThrow), { atMost: 1 }],
    ['.not.toThrow(X) / adapter’s expectNoThrow', ratio(speed.notToThrow, speed.adapter), { atLeast: 25 }],
    ['root expectNoThrow / assert.doesNotThrow', ratio(speed.root, speed.doesNotThrow), { atMost: 1 }],
    ['  the same, both held in local variables', ratio(speed.rootLocal, speed.doesNotThrowLocal)],
    ['heap growth over 1e6 sync checks, MB', sync / 1e6, { atMost: 1 }],
    ['heap growth over 1e6 awaited checks, MB', awaited / 1e6, { atMost: 1 }],
  ]
}

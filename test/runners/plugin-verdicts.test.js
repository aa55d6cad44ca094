import { describe, expect, test } from 'vitest'
import { describeFixtures, describeTitles, fixtures, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

describe.each(hostsOf('vitest'))('$name', host => {
  const names = [
    'guard',
    'guard-retries',
    'guard-shared',
    'guard-unseen',
    'guard-typos',
    'guard-strict',
    'guard-assertions',
    'plugin',
    'smoke',
  ]
  describeFixtures('the guard’s fixtures under the plugin', host, names, { plugin: true }, run =>
    test('the plugin has nothing to say', () => expect(run().output).not.toMatch(/^expect-no-throw: /m)),
  )
})

const REFUSALS = `exports.refuse = () => { throw new TypeError('Cannot read the config file') }
  exports.refuseWithoutNew = () => { throw TypeError('handler is not a function') }
  exports.make = Class => new Class('Cannot convert this date')
  exports.crash = post => post.title
  exports.construct = Class => new Class()`
const OF_OTHER_FILES = `import { quietly } from './helpers.js'
  import * as excluded from './excluded.js'
  describe.each([['required', require('./required.cjs')], ['excluded', excluded]])('a %s file', (_, file) => {
    test('pass: it throws a TypeError', () => quietly(file.refuse)())
    test('pass: without new', () => quietly(file.refuseWithoutNew)())
    test('pass: its factory makes one', () => Promise.reject(file.make(TypeError)).catch(() => {}))
    test('error: it crashes', () => quietly(file.crash)())
    test('error: it constructs what is no class (TypeError)', () => quietly(() => file.construct(1))())
  })`

describe.each(hostsOf('vitest'))('$name', host => {
  const files = {
    ...fixtures(),
    'required.cjs': REFUSALS,
    'excluded.js': REFUSALS.replaceAll('exports.', 'export const '),
    'a.test.js': OF_OTHER_FILES,
  }
  describeTitles('files that are not instrumented', files, () =>
    new Suite(host, files, { plugin: "{ exclude: ['excluded.js', 'required.cjs'] }" }).test(),
  )
})

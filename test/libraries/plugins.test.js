// Assertion plugins work beside the guard, and it learns of their throw assertions, in either order.
import { describe, expect, test } from 'vitest'
import { expectTitledResults, fixtures, hosts, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const HELPERS = `import { quietly, titleOf, wait } from './helpers.js'
  const crashLater = () => wait(1).then(titleOf)`
const BUILT_IN = `test('pass: toThrow', () => void expect(() => titleOf()).toThrow(TypeError))
  test('pass: .rejects', async () => void (await expect(crashLater()).rejects.toThrow(TypeError)))
  test('error: .not.toThrow (TypeError)', () => void expect(quietly(titleOf)).not.toThrow())
  test('error: a crash', () => void expect(quietly(titleOf)()).toBe(undefined))`
const EXTENDED = {
  setup: "import matchers from 'jest-extended'\nexpect.extend(matchers)",
  tests: `${BUILT_IN}
    test('pass: its own', () => expect(() => titleOf()).toThrowWithMessage(TypeError, /title/))
    test('error: negated (TypeError)', () => expect(quietly(titleOf)).not.toThrowWithMessage(TypeError, /title/))`,
}
const PLUGINS = {
  vitest: {
    'jest-extended': EXTENDED,
    'chai-as-promised': {
      setup: "import plugin from 'chai-as-promised'\nimport { chai } from 'vitest'\nchai.use(plugin)",
      // The plugin itself breaks `.rejects`.
      tests: `${BUILT_IN.replace(/.*rejects.*/, '')}
        test('pass: rejectedWith', () => expect(crashLater()).to.be.rejectedWith(TypeError))
        test('pass: rejected', () => expect(crashLater()).to.be.rejected)
        test('error: eventually (TypeError)', () => expect(wait(1).then(quietly(titleOf))).to.eventually.equal(undefined))`,
    },
  },
  jest: {
    'jest-extended': EXTENDED,
    'jest-chain': { setup: "require('jest-chain')", tests: BUILT_IN },
    'jest-expect-message': { setup: "require('jest-expect-message')", tests: BUILT_IN },
    chai: {
      setup: "globalThis.expect = require('chai').expect",
      tests: `test('pass: throw', () => void expect(() => titleOf()).to.throw(TypeError))
        test('error: .not.throw (TypeError)', () => void expect(quietly(titleOf)).not.to.throw())`,
    },
  },
}

describe.each(hosts)('$name', host => {
  describe.each(Object.entries(PLUGINS[host.runner]))('%s', (_, { setup, tests }) => {
    const lines = [`expect-no-throw/${host.runner}/guard`, './setup.js']
    test.each([[lines], [lines.toReversed()]])('%j', async order => {
      const config =
        host.runner === 'jest'
          ? { setupFilesAfterEnv: order }
          : { setupFiles: order, sequence: { setupFiles: 'list' } }
      const files = { ...fixtures(), 'setup.js': setup, 'a.test.js': `${HELPERS}\n${tests}` }
      expectTitledResults(
        await new Suite(host, files, { config, guard: true, libraries: 'libraries' }).test(),
      )
    })
  })
})

test.each(hostsOf('vitest'))('$name: inline snapshots are written where they stand', async host => {
  const source = `${HELPERS}
    test('a', () => { expect(() => titleOf()).toThrowErrorMatchingInlineSnapshot() })
    test('b', async () => { await expect(crashLater()).rejects.toThrowErrorMatchingInlineSnapshot() })`
  const suite = new Suite(host, { ...fixtures(), 'a.test.js': source }, { guard: true })
  const { code, output } = await suite.test(['--update'])
  expect(code, output).toBe(0)
  expect(suite.read('a.test.js').match(/InlineSnapshot\(`\[TypeError/g)).toHaveLength(2)
})

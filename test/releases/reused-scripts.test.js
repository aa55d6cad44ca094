// Under the guard, Jest runs one compiled script in each file's context. No test can tell.
import { describe, expect, test } from 'vitest'
import { hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const COUNTER = `let count = 0; exports.next = () => ++count; exports.here = () => new Error().stack
exports.list = []
exports.sign = n => {
  if (n < 0) return -1
  return n === 0 ? 0 : 1
}`
const LAZY = `const AsyncFunction = (async () => {}).constructor
// V8 would take the same text from its cache, with the import() of an ended file.
exports.load = new AsyncFunction('return imp' + "ort('./state.mjs') // " + Math.random())`
const TESTS = `const fs = require('fs')
  const note = (name, value) => fs.appendFileSync('notes.txt', name + ': ' + value + '\\n')
  const shorten = stack => stack.split('\\n').slice(0, 3).join().replaceAll(process.cwd(), '')
  test('state stays apart', () => {
    const { list, next, sign } = require('./counter.js')
    expect([next(), sign(1), list instanceof Array]).toEqual([1, 1, true])
    jest.resetModules()
    expect(require('./counter.js').next()).toBe(1)
  })
  test('stacks', () => {
    note('call', shorten(require('./counter.js').here()))
    note('load', shorten(require('./at-load.js')).split(',').slice(0, 2))
  })
  test('a syntax error', () => expect(() => require('./broken.js')).toThrow(/Unexpected/))
  test('import()', () =>
    require('./lazy.js').load().then(({ next }) => note('import', next()), ({ code, message }) => note('import', code ?? message)))`
// V8 reports a script under the same id wherever it runs again.
const SCRIPT_IDS = `test('notes the script', () => {
    const session = new (require('inspector').Session)()
    const thread = require('vm').runInThisContext('globalThis')
    thread.subject = require('./counter.js').next
    session.connect()
    session.post('Runtime.evaluate', { expression: 'subject' }, (_, { result: { objectId } }) =>
      session.post('Runtime.getProperties', { objectId }, (_, { internalProperties }) =>
        require('fs').appendFileSync('ids.txt', internalProperties[0].value.value.scriptId + ' ')))
    session.disconnect()
  })`

function suiteOf(host, tests, setup, config) {
  const files = {
    'counter.js': COUNTER,
    'at-load.js': 'module.exports = new Error().stack',
    'broken.js': 'exports.a = (',
    'lazy.js': LAZY,
    'state.mjs': 'let count = 0\nexport const next = () => ++count',
    'setup.js': setup ? `require('ADAPTER').configureGuard(${setup})` : '',
    ...Object.fromEntries(['a', 'b', 'c'].map(name => [`${name}.test.js`, tests])),
  }
  return new Suite(host, files, {
    guard: true,
    config: { maxWorkers: 1, setupFilesAfterEnv: ['./setup.js'], ...config },
  })
}

describe.each(hostsOf('jest'))('$name', host => {
  async function withAndWithout(config, read, flags = [], tests = TESTS) {
    const results = []
    for (const setup of ['{}', undefined]) {
      const suite = suiteOf(host, tests, setup, config)
      suite.command.unshift(...flags)
      const { code, output } = await suite.test()
      expect(code, output).toBe(0)
      results.push(read(suite).replaceAll(suite.root, ''))
    }
    expect(results[0]).toBe(results[1])
    return results[0]
  }

  test('scripts are reused, but only while the debugger is on', async () => {
    const idsOf = async setup => {
      const suite = suiteOf(host, SCRIPT_IDS, setup)
      await suite.test()
      return new Set(suite.read('ids.txt').trim().split(' ')).size
    }
    expect(await idsOf('{}')).toBe(1)
    const untouched = `test('a', () => {
      const { compileFunction, Script } = require('vm')
      expect([compileFunction.name, require('util').types.isProxy(Script)]).toEqual(['compileFunction', false])
    })`
    const { code, output } = await suiteOf(host, untouched, '{ crashes: false }').test()
    expect(code, output).toBe(0)
  })

  test.each([[[]], [['--experimental-vm-modules']]])(
    'state, stacks and import() are the same with %j',
    async flags => {
      // Jest runs files of one size in no certain order.
      const sortedNotes = suite => suite.read('notes.txt').split('\n').sort().join('\n')
      const notes = await withAndWithout({ transform: {} }, sortedNotes, flags)
      expect(notes).toContain('counter.js:1:')
      expect(notes.match(/^import: 1$/gm) ?? []).toHaveLength(flags.length * 3)
    },
  )

  test.each(['babel', 'v8'])('so is the coverage of %s', async coverageProvider => {
    const config = {
      collectCoverage: true,
      coverageProvider,
      coverageReporters: ['lcovonly'],
      collectCoverageFrom: ['counter.js'],
    }
    const tests = TESTS.replace(/.*a syntax error.*/, '')
    expect(await withAndWithout(config, suite => suite.read('coverage/lcov.info'), [], tests)).toMatch(
      /^DA:4,3$/m,
    )
  })

  test('a project without injected globals shares no script with one that has them', async () => {
    const files = { 'shared.js': 'exports.typeOfJest = typeof jest', 'setup.js': "require('ADAPTER')" }
    const projects = [false, true, false, true].map((injectGlobals, n) => {
      files[`${n}.test.js`] = `const { test, expect } = require('@jest/globals')
        test('a', () => expect(require('./shared.js').typeOfJest).toBe('${injectGlobals ? 'object' : 'undefined'}'))`
      return {
        injectGlobals,
        transform: {},
        testMatch: [`**/${n}.test.js`],
        setupFilesAfterEnv: ['./setup.js'],
      }
    })
    const { code, output } = await new Suite(host, files, {
      guard: true,
      config: { projects, maxWorkers: 1 },
    }).test()
    expect(code, output).toBe(0)
  })

  test('watch mode runs a module that has changed', async () => {
    const suite = suiteOf(host, "test('a', () => expect(require('./counter.js').sign(1)).toBe(1))", '{}')
    const { child, result, done } = suite.start(host.node, [
      ...suite.command,
      '--watchAll',
      '--no-watchman',
      '-i',
    ])
    try {
      await expect.poll(() => result.output, { timeout: 60_000 }).toMatch(/Tests: +3 passed/)
      suite.write({ 'counter.js': 'exports.sign = () => 2' })
      await expect.poll(() => result.output, { timeout: 60_000 }).toMatch(/Tests: +3 failed/)
    } finally {
      child.kill()
      await done
    }
  })
})

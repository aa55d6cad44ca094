import { describe, expect, test } from 'vitest'
import { expectTitledResults, hosts, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const PASSES = { 'a.test.js': "test('pass: a', () => expect(() => {}).toNotThrow())" }

describe.each(hosts)('$name', host => {
  test('what no check takes still reaches the runner', async () => {
    const click = text =>
      `document.body.addEventListener('click', () => { throw new Error('${text}') }, { once: true }); document.body.click()`
    const source = `test('after a check', async () => { await expect(async () => {}).toNotThrow(); ${click('one')} })
      test('in a check that does not count it', async () => {
        const pending = expect(() => new Promise(resolve => setTimeout(resolve, 20))).toNotThrow()
        expect(() => { ${click('two')} }).toNotThrow(undefined, { reported: false })
        await pending
      })`
    const config = { [host.runner === 'jest' ? 'testEnvironment' : 'environment']: 'jsdom' }
    const { report } = await new Suite(host, { 'a.test.js': source }, { config }).test()
    expect(report.tests.flatMap(entry => entry.errors).map(error => error.message)).toEqual(['one', 'two'])
  })
})

describe.each(hostsOf('jest'))('$name', host => {
  test('under automock, every entry is the real one', async () => {
    const source = `import { expectNoThrow, UnexpectedThrowError } from 'ADAPTER'
      const { checkNoThrow } = require('expect-no-throw')
      test('fail: a matcher (TypeError)', () => expect(() => null.x).toNotThrow())
      test('pass: the functions', () => {
        expect(checkNoThrow(() => null.x).kind).toBe('fail')
        expect(() => expectNoThrow(() => null.x, RangeError)).toThrow(UnexpectedThrowError)
      })`
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, { config: { automock: true } }).test())
  })

  test('a first check after teardown harms no other file', async () => {
    const files = {
      'a.test.js': `test('late', () => void require('timers').setTimeout(() => expect(() => {}).toNotThrow(), 100))\n${' '.repeat(100)}`,
      'b.test.js': "test('slow', () => new Promise(resolve => setTimeout(resolve, 400)))",
    }
    const { code, output } = await new Suite(host, files).test(['-i'])
    expect(code, output).toBe(0)
  })

  test('process.exit outside a check still ends the run', async () => {
    const source = "test('a', () => { expect(() => {}).toNotThrow(); process.exit(7) })"
    expect((await new Suite(host, { 'a.test.js': source }).test(['-i'])).code).toBe(7)
  })

  test('under jest-jasmine2 the matchers work, and only the guard refuses', async () => {
    const source = `import { expectNoThrow } from 'ADAPTER'
      test('pass: returns', () => expect(() => {}).toNotThrow())
      test('fail: a matcher (TypeError)', () => expect(() => null.x).toNotThrow(TypeError))
      test('error: a function (TypeError)', () => expectNoThrow(async () => null.x, RangeError))`
    const config = { testRunner: 'jest-jasmine2' }
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, { config }).test())
    const { code, output } = await new Suite(host, PASSES, { config, guard: true }).test()
    expect([code, output]).toEqual([
      1,
      expect.stringContaining('Under jest-jasmine2, use expect-no-throw/jest'),
    ])
  })

  const STATE =
    "globalThis[Object.getOwnPropertySymbols(globalThis).find(key => key.description === 'JEST_STATE_SYMBOL')]"
  test.each([
    ['no state', {}, `${STATE}.unhandledErrors = Object.create(Array.prototype)`],
    [
      'a hook list that is not used',
      {},
      `Object.defineProperty(${STATE}.rootDescribeBlock, 'hooks', { get: () => [] })`,
    ],
  ])('with %s, setup names the supported releases', async (_, config, before) => {
    const setupFilesAfterEnv = ['./before.js', 'expect-no-throw/jest']
    const suite = new Suite(
      host,
      { ...PASSES, 'before.js': before },
      { config: { setupFilesAfterEnv, ...config } },
    )
    const { code, output } = await suite.test()
    expect([code, output]).toEqual([1, expect.stringContaining('It supports Jest 29 and 30')])
  })
})

describe.each(hostsOf('vitest'))('$name', host => {
  test('with a custom runner, the file still reports what no test did', async () => {
    const [name, entry] = host.major === 3 ? ['VitestTestRunner', 'vitest/runners'] : ['TestRunner', 'vitest']
    const files = {
      'runner.js': `import { ${name} } from '${entry}'\nexport default class extends ${name} {}`,
      'a.test.js': `test('a', () => {})
        afterAll(() => void expect(() => new Promise((_, reject) => setTimeout(reject, 50, 'lost'))).toNotThrow())`,
    }
    const { code, output } = await new Suite(host, files, { config: { runner: './runner.js' } }).test()
    expect([code, output]).toEqual([1, expect.stringMatching(/'lost'[^]*Nobody awaited this check/)])
  })

  test.runIf(host.major >= 4)('a background check is no leak to --detectAsyncLeaks', async () => {
    const source = `test('a', () => expect(() => void setTimeout(() => {}, 5)).toNotThrow(undefined, { background: true }))`
    const leak = "test('b', () => void setTimeout(() => {}, 60_000))"
    const { output } = await new Suite(host, { 'a.test.js': source, 'b.test.js': leak }).test([
      '--detectAsyncLeaks',
    ])
    expect(output.match(/\w+ leaking in \S+/g)).toEqual(['Timeout leaking in b.test.js'])
  })

  test('without the state of the worker, setup names the supported releases', async () => {
    const setup = `import { createRequire } from 'node:module'
      const state = Object.getOwnPropertyDescriptor(globalThis, '__vitest_worker__')
      delete globalThis.__vitest_worker__
      try { createRequire(import.meta.url)('ADAPTER') } finally { Object.defineProperty(globalThis, '__vitest_worker__', state) }`
    const suite = new Suite(
      host,
      { ...PASSES, 'setup.js': setup },
      { config: { setupFiles: ['./setup.js'] } },
    )
    const { code, output } = await suite.test()
    expect([code, output]).toEqual([1, expect.stringContaining('It supports test runs of Vitest 3, 4 and 5')])
  })
})

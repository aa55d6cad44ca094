// An exception that comes after its file has ended names its test.
import { describe, expect, test } from 'vitest'
import { configFor } from '../support/environments.js'
import { expectTitledResults, hosts, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const NOTE =
  /^(?=[^]*The test "leaks" in a.test.js started this work, which outlived its file)[^]*leftovers: 'cancel'/
// The worker lives on after the teardown, as that of a busy machine does.
const SLOW_END = {
  jest: `module.exports = class extends require('jest-environment-node').TestEnvironment {
    async teardown() { await super.teardown(); await new Promise(resolve => setTimeout(resolve, 1500)) }
  }`,
  vitest: `export default {
    name: 'slow-end', viteEnvironment: 'ssr', transformMode: 'ssr',
    setup: () => ({ teardown: () => new Promise(resolve => setTimeout(resolve, 1500)) }),
  }`,
}
const LEAKS = {
  'a timer': "setTimeout(() => { throw new TypeError('too' + ' late') }, 500)",
  'an async function that a later timer starts':
    "setTimeout(() => setTimeout(async () => { await null; throw 'too' + ' late' }, 100), 400)",
}
const GUARDED = "import { configureGuard } from 'ADAPTER'\n"
// Both runners begin with the larger file.
const leaking = code =>
  `${GUARDED}test('leaks', () => { ${code} })\ntest('innocent', () => {})\n${' '.repeat(500)}`
const WAITS = "test('waits', () => new Promise(resolve => setTimeout(resolve, 1500)))"

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  const inOneWorker = isJest
    ? { maxWorkers: 1, setupFilesAfterEnv: [] }
    : { isolate: false, fileParallelism: false, setupFiles: [] }

  describe.each(Object.entries(LEAKS))('%s', (_, code) => {
    test.each([
      ['guarded', GUARDED + WAITS],
      ['unguarded', WAITS],
    ])('when the next file is %s', async (_, next) => {
      const files = { 'a.test.js': leaking(code), 'b.test.js': next }
      const run = await new Suite(host, files, { config: inOneWorker, guard: true }).test()
      expect([run.code, run.output]).toEqual([1, expect.stringMatching(NOTE)])
      expect(run.output).toContain('too late')
    })

    test('when there is none', async () => {
      const environment = `./slow-end.${isJest ? 'cjs' : 'mjs'}`
      const files = { 'a.test.js': leaking(code), [environment]: SLOW_END[host.runner] }
      // Vitest ends its run with the last result, and would not hear of it.
      if (!isJest) files['b.test.js'] = WAITS.replace('1500', '3000')
      const config = isJest ? { testEnvironment: environment } : { environment, maxWorkers: 2 }
      const run = await new Suite(host, files, { config, guard: true }).test()
      expect([run.code > 0, run.output]).toEqual([true, expect.stringMatching(NOTE)])
      expect(run.output).toContain('too late')
    })
  })

  test('a timer that crashes during the next file gets one verdict, which blames no mock', async () => {
    const files = {
      'a.test.js': leaking('setTimeout(() => globalThis.page.title, 500)'),
      'b.test.js': GUARDED + WAITS,
    }
    const { report } = await new Suite(host, files, { config: inOneWorker, guard: true }).test()
    const text = report.tests.flatMap(({ errors }) => errors.map(({ stack }) => stack)).join()
    expect(text.match(/ERROR: .*/g)).toEqual([expect.stringContaining('an uncaught exception')])
    expect(text).toMatch(NOTE)
    expect(text).not.toMatch(/mock|allow:/)
  })

  test('the note on other work does not advise cancelling', async () => {
    const child =
      "process.getBuiltinModule('child_process').exec('sleep 0.7', () => { throw new Error('too' + ' late') })"
    const files = {
      'a.test.js': `${leaking(`setTimeout(() => {}, 60_000); ${child}`)}\nconfigureGuard({ leftovers: 'cancel' })`,
      'b.test.js': WAITS,
    }
    const { output } = await new Suite(host, files, { config: inOneWorker, guard: true }).test()
    expect(output).toMatch(
      /outlived its file. It left (?:a child process|an open pipe), which the guard cannot cancel/,
    )
    expect(output).not.toContain('Clear its timer')
  })

  test('a frame that was cancelled is no leftover, however short the wait', async () => {
    const source = `${GUARDED}configureGuard({ wait: 0, leftovers: 'fail' })
      test('pass: cancelled', () => cancelAnimationFrame(requestAnimationFrame(() => {})))`
    const options = { config: configFor(host, 'jsdom'), guard: true }
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, options).test())
  })

  test('nor is the timer with which the runner flushes output', async () => {
    const source = `${GUARDED}configureGuard({ wait: 0, leftovers: 'fail' })
      test('pass: writes', () => { process.stdout.write('some output'); console.log('more') })`
    const run = await new Suite(host, { 'a.test.js': source }, { guard: true }).test()
    expectTitledResults(run)
    expect(run.output).toContain('some output')
  })

  test('a longer wait makes it the test’s own verdict', async () => {
    const source = `${GUARDED}configureGuard({ wait: 60_000 })\ntest('error: leaks (TypeError)', () => { ${LEAKS['a timer']} })`
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, { guard: true }).test())
  })
})

describe.each(hostsOf('jest'))('$name', host => {
  describe.each(["require('./lazy.js')", "console.log('late')"])('Jest’s complaint of a late %s', late => {
    test.each([GUARDED, ''])('names the test, before a file that begins with %j', async line => {
      const files = {
        'a.test.js': leaking(`setTimeout(() => ${late}, 500)`),
        'b.test.js': line + WAITS,
        'lazy.js': '',
      }
      const config = { maxWorkers: 1, setupFilesAfterEnv: [] }
      expect((await new Suite(host, files, { config, guard: true }).test()).output).toMatch(NOTE)
    })
  })

  test('the watch keeps no file alive whose timers have ended', async () => {
    const source = `${GUARDED}configureGuard({ crashes: false })\ntest('a', () => void setTimeout(() => {}, 60_000))`
    const options = { config: { testEnvironment: 'jsdom' }, guard: true }
    const { code, output } = await new Suite(host, { 'a.test.js': source }, options).test(['--detectLeaks'])
    expect(code, output).toBe(0)
  })
})

test.each(hostsOf('vitest'))(
  '$name: an import() that outlasts the hook timeout names its test',
  async host => {
    const files = {
      'a.test.js': leaking("import('./slow.js')"),
      'b.test.js': WAITS.replace('1500', '3000'),
      'slow.js': "throw new Error('too' + ' late')",
      'slow-end.mjs': SLOW_END.vitest,
      'vitest.config.mjs': `export default {
      plugins: [{ name: 'slow', load: id => id.endsWith('slow.js') ? new Promise(resolve => setTimeout(resolve, 600)) : undefined }],
      test: { globals: true, environment: './slow-end.mjs', maxWorkers: 2, hookTimeout: 100 },
    }`,
    }
    expect((await new Suite(host, files, { guard: true }).test()).output).toMatch(
      /"leaks" in a.test.js .* is an import\(\)/,
    )
  },
)

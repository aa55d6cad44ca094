import { describe, expect, test } from 'vitest'
import { guarded, HELPERS, inOneWorkerOf, redIn } from '../support/guarded.js'
import { expectTitledResults, hosts, hostsOf } from '../support/harness.js'

describe.each(hosts)('$name', host => {
  const inOneWorker = inOneWorkerOf(host)

  test('the summary groups leaked timers, and counts the exceptions of one test', async () => {
    const source = `import { configureGuard } from 'ADAPTER'
      configureGuard({ leftovers: 'fail' })
      const debounce = () => void setTimeout(() => {}, 60_000)
      for (let n = 0; n < 16; n++) test('leaks ' + n, () => debounce())
      test('crashes', () => {
        ${Array(41).fill('try { saev() } catch {}').join('\n')}
      }, 60_000)`
    const { output, report } = await guarded(host, { 'a.test.js': source }).test()
    expect(output.split('Errors (17)')[1].match(/^ {2}\S.*/gm)).toEqual([
      '  a.test.js:3 (16 tests)',
      ...[6, 7, 8].map(line => `  a.test.js:${line} (1 test)`),
      '  a.test.js > crashes has 38 more exceptions',
    ])
    expect(Object.keys(report.tests[0].errors[0])).toEqual(['name', 'message', 'stack'])
  })

  test('in any doubt it is the file’s', async () => {
    const files = {
      'concurrent.test.js': `${HELPERS}
        let running = 0, timer
        beforeAll(() => { timer = setInterval(() => running === 2 && raise(new Error('whose'))(clearInterval(timer)), 5) })
        for (const name of ['one', 'two']) test.concurrent(name, () => wait(100, running++))`,
      'hook.test.js': `${HELPERS}\nbeforeAll(quietly(titleOf))\ntest('innocent', () => {})`,
      'top.test.js': `${HELPERS}\nreject(new Error('at the top'))()\ntest('innocent', () => wait(20))`,
    }
    const run = await guarded(host, files).test()
    expect(redIn(run)).toEqual(Object.keys(files).map(file => `${file} (outside any test)`))
    expect(run.output).toMatch(
      /these were running: "one", "two"[^]*configureGuard\(\{ allow: \{ message: 'whose'/,
    )
  })

  test('work of an earlier file fails no test of a later one', async () => {
    // Whichever file runs first leaves a timer that throws once the other is running.
    const source = `const thread = process.getBuiltinModule('vm').runInThisContext('globalThis')
      const timers = process.getBuiltinModule('timers')
      test('shares a thread', async () => {
        thread.files = (thread.files ?? 0) + 1
        if (thread.files === 2) return new Promise(resolve => timers.setTimeout(resolve, 100))
        const timer = timers.setInterval(() => { if (thread.files === 2) { timers.clearInterval(timer); throw 'left over' } }, 10)
      })`
    const run = await guarded(host, { 'a.test.js': source, 'b.test.js': source }, inOneWorker).test()
    expect(redIn(run)).toEqual([expect.stringContaining('(outside any test)')])
    expect(run.output).toContain('"shares a thread" of an earlier file')
  })
})

test.each(hostsOf('vitest'))(
  '$name: an export that a mock lacks is a crash where user code reads it',
  async host => {
    const files = {
      'store.js': 'export const track = () => {}, save = () => {}',
      'index.js': "export { save, track } from './store.js'",
      'submit.js': `import { save, track } from './store.js'
      export function submit() { try { track(); save() } catch {} }`,
      'a.test.js': `vi.mock('./store.js', () => ({ save() {} }))
      test('error: says "track"', async () => (await import('./submit.js')).submit())
      test('pass: it is only passed on', async () => void { ...(await import('./index.js')) })`,
    }
    expectTitledResults(await guarded(host, files).test())
  },
)

test.each(hostsOf('vitest'))('$name: the runner’s own JUnit has a late verdict', async host => {
  const source = `${HELPERS}\ndescribe('group', () => test('a', () => void setTimeout(raise(new Error('late')), 20)))`
  const suite = guarded(host, { 'a.test.js': source }, { reporters: [['junit', { outputFile: 'own.xml' }]] })
  expect((await suite.test()).code).toBe(1)
  expect(suite.read('own.xml')).toMatch(/<testcase [^>]*>\s*<failure[^]*late/)
})

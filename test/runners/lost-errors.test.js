import { beforeAll, describe, expect, test } from 'vitest'
import { fixtures, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const HELPERS = "import { raise, rejectAfter, wait } from './helpers.js'"
const FILES = {
  'concurrent.test.js': `${HELPERS}
    test.concurrent('quick', () => wait(1))
    test.concurrent('forgets', async () => { await wait(20)
      expect(rejectAfter(20, 'lost')).toNotThrow() })
    test.concurrent('slow', () => wait(100))`,
  'retried-concurrent.test.js': `${HELPERS}
    if (!globalThis.vi) jest.retryTimes(1)
    const options = globalThis.vi ? [{ retry: 1 }] : []
    test.concurrent('forgets', ...options, async () => { expect(rejectAfter(20, 'lost')).toNotThrow() })
    test.concurrent('slow', ...options, () => wait(60))`,
  'hooks.test.js': `${HELPERS}
    beforeAll(() => { expect(rejectAfter(20, 'in beforeAll')).toNotThrow() })
    afterAll(() => { expect(rejectAfter(20, 'in afterAll')).toNotThrow() })
    test('innocent', () => {})`,
  'never.test.js': `test('hangs', () => {
      expect(new Promise(() => {})).toNotReject() }, 100)`,
  'dropped-callback.test.js': `${HELPERS}
    test('forEach', () => { [1].forEach(async () => { await expect(rejectAfter(1200, 'in a callback')).toNotThrow() }) })`,
  'late-check.test.js': `${HELPERS}
    if (!globalThis.vi) jest.retryTimes(1)
    const options = globalThis.vi ? [{ retry: 1 }] : []
    test('drops a callback', () => { wait(10).then(() => { expect(rejectAfter(1, 'made late')).toNotThrow() }) })
    test('innocent', ...options, () => wait(80))
    test('forgets after an await', async () => { await wait(1); expect(rejectAfter(1, 'its own')).toNotThrow() })`,
  'unrelated.test.js': `${HELPERS}
    test('has noisy neighbours', async () => {
      setTimeout(raise(new Error('unrelated exception')), 10)
      rejectAfter(10, new Error('unrelated rejection'))()
      queueMicrotask(raise(new Error('unrelated microtask')))
      await expect(() => { wait(80) }).toNotThrow(undefined, { background: true, timeout: 4000 })
    })`,
}

describe.each(hosts)('$name', host => {
  let run
  const entriesOf = file => run.report.tests.filter(entry => entry.file === `${file}.test.js`)
  const errorsOf = file => entriesOf(file).flatMap(entry => entry.errors)
  const textOf = file =>
    errorsOf(file)
      .map(error => error.stack)
      .join('\n')

  beforeAll(async () => {
    run = await new Suite(host, { ...fixtures(), ...FILES }).test()
  })

  test('a forgotten check of a concurrent test fails that test or the file, and names its line', () => {
    const failed = entriesOf('concurrent').filter(entry => entry.kind !== 'pass')
    // Vitest's global expect cannot tell concurrent tests apart.
    expect(failed.map(entry => entry.name)).toEqual([
      host.runner === 'jest' ? 'forgets' : '(outside any test)',
    ])
    expect(textOf('concurrent')).toMatch(/Nobody awaited this check[^]*concurrent\.test\.js:4:/)
  })

  test('a retry does not swallow it', () => {
    expect(textOf('retried-concurrent')).toContain("'lost'")
  })

  test('checks forgotten in beforeAll and afterAll fail the file, and no test', () => {
    expect(entriesOf('hooks').map(entry => entry.kind)).toEqual(['pass', 'error'])
    expect(run.output).toMatch(/'in beforeAll'[^]*hooks\.test\.js:2:/)
    expect(run.output).toMatch(/'in afterAll'[^]*hooks\.test\.js:3:/)
  })

  test('a check that never settles names its line', () => {
    expect(textOf('never')).toMatch(/toNotReject: nobody awaited this check[^]*never\.test\.js:2:/)
  })

  test('a check awaited only in a dropped callback still reaches the runner', () => {
    expect(textOf('dropped-callback')).toContain("'in a callback'")
  })

  test('a check made in a dropped callback fails no neighbour, and no retry erases it', () => {
    const holderOf = text =>
      entriesOf('late-check').find(entry => JSON.stringify(entry.errors).includes(text))?.name
    const file = '(outside any test)'
    expect(holderOf('made late')).toBe(host.runner === 'jest' && host.major >= 30 ? 'drops a callback' : file)
    expect(holderOf('its own')).toBe(host.name === 'jest29' ? file : 'forgets after an await')
    expect(entriesOf('late-check')[1]).toMatchObject({ kind: 'pass', retries: 0 })
  })

  test('errors of other code reach the runner during a background check', () => {
    expect(
      errorsOf('unrelated')
        .map(error => error.message)
        .sort(),
    ).toEqual(['unrelated exception', 'unrelated microtask', 'unrelated rejection'])
  })
})

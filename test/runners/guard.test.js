import { beforeAll, describe, expect, test } from 'vitest'
import { expectFixturesToHold, expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { Suite } from '../support/suite.js'

const APP = `class DiskFullError extends Error {}
function save() {
  throw new DiskFullError('disk ' + 'is full')
}
function titleOf(post) {
  try {
    return post.title
  } catch {}
}
function quit() {
  process.exit(3)
}
export { quit, save, titleOf }`

const ROUTES = [
  ['Promise.resolve().then(save)', 'a promise was rejected, and nothing handled the rejection.', 3],
  ['process.nextTick(save)', 'an uncaught exception was thrown in a timer or another callback.', 3],
  ['document.body.onclick = save; document.body.click()', 'an exception was reported on the window', 3],
  ['Promise.resolve().then(quit)', 'process.exit was called.', 11],
  ['titleOf()', 'the code crashed, and something caught the exception.', 7],
]
const testsWith = allowances => `import { allowException } from 'ADAPTER'
import { quit, save, titleOf } from './app.js'
${ROUTES.map(([code], index) => `test('route ${index}', () => { ${allowances[index] ?? ''}; ${code} })`).join('\n')}`

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  test('ordinary tests have their results', async () => {
    const run = await new Suite(host, fixtures('guard', 'guard-retries'), { guard: true }).test()
    expectTitledResults(run)
    const ordinary = run.report.tests.filter(({ name }) => /plain error|it explains/.test(name))
    expect(JSON.stringify(ordinary)).not.toContain('expect-no-throw/dist')
    expect(run.output).not.toMatch(/^expect-no-throw: /m)
  })

  test('assertions: true sees the failed assertions that something catches', async () => {
    const { report } = await expectFixturesToHold(host, ['guard-assertions'], { guard: true })
    expect(report.tests.filter(({ errors }) => errors.length > 1)).toEqual([])
  })

  describe('the output', () => {
    const options = { config: { [isJest ? 'testEnvironment' : 'environment']: 'jsdom' }, guard: true }
    let run
    beforeAll(async () => {
      run = await new Suite(host, { 'app.js': APP, 'a.test.js': testsWith([]) }, options).test()
    })

    test.each(ROUTES)('for %s gives the route and the line that threw', (_, headline, line) => {
      const [, verdict] = run.stderr.split(`UnexpectedThrowError: ERROR: ${headline}`)
      expect(verdict.split('UnexpectedThrowError')[0]).toMatch(new RegExp(`\\b${line} ?\\| .*\\n +\\| +\\^`))
    })

    test('counts each as an error of its test, and says nothing twice', () => {
      expect([run.code, run.report.counts]).toEqual([1, { pass: 0, fail: 0, error: 5, skip: 0 }])
      expect(run.output).toMatch(/Tests:? +5 failed/)
      expect(run.stderr.match(/Thrown: /g)).toHaveLength(5)
      expect(run.output).not.toMatch(/Unhandled|the function|no-throw-guard/)
    })

    test('gives the line that allows it', async () => {
      const lines = run.report.tests.map(
        ({ errors }) => /add (allowException\(.*\)) to it/.exec(errors[0].message)[1],
      )
      const allowed = new Suite(host, { 'app.js': APP, 'a.test.js': testsWith(lines) }, options)
      const { code, output } = await allowed.test()
      expect(code, output).toBe(0)
    })
  })
})

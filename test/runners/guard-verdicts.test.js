import { beforeAll, describe, expect, test } from 'vitest'
import { describeFixtures, hosts } from '../support/harness.js'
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
const testsWith = (allowances, importLine = '') => `${importLine}
import { quit, save, titleOf } from './app.js'
${ROUTES.map(([code], index) => `test('route ${index}', () => { ${allowances[index] ?? ''}; ${code} })`).join('\n')}`

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  describeFixtures(
    'ordinary tests',
    host,
    ['guard', 'guard-retries', 'guard-shared', 'guard-unseen', 'guard-typos', 'guard-strict'],
    { guard: true },
    run =>
      test('the guard adds no frame and no line to the output', () => {
        const ordinary = run().report.tests.filter(({ name }) => /plain error|it explains/.test(name))
        expect(ordinary).not.toEqual([])
        expect(JSON.stringify(ordinary)).not.toContain('expect-no-throw/dist')
        expect(run().output).not.toMatch(/^expect-no-throw[: ]/im)
      }),
  )

  describeFixtures('assertions: true', host, ['guard-assertions'], { guard: true }, run =>
    test('no test gets two errors', () =>
      expect(run().report.tests.filter(({ errors }) => errors.length > 1)).toEqual([])),
  )

  test('NODE_DEBUG prints a line for each exception', async () => {
    const source = `import { titleOf } from './app.js'
      test('asserts', () => expect(() => null.x).toThrow())
      test('crashes', () => titleOf())`
    const suite = new Suite(host, { 'app.js': APP, 'a.test.js': source }, { guard: true })
    const { output } = await suite.test([], { NO_COLOR: '1', NODE_DEBUG: 'expect-no-throw' })
    expect(output.match(/EXPECT-NO-THROW \d+: .*/g)).toEqual([
      expect.stringMatching(/'x'\) \| crash, seen by inspector \| blames "asserts" .* ignored, because /),
      expect.stringMatching(/'title'\) \| crash, seen by inspector \| blames "crashes" .* reported$/),
    ])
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

    test('leads with the fix', () => {
      for (const { errors } of run.report.tests)
        expect(errors[0].message).toMatch(/Thrown: .*\n +Fix: [^]*allowException/)
      expect(run.report.tests.at(-1).errors[0].message).toMatch(
        /such as a typo, or an incomplete mock[^]*a catch hides this crash/,
      )
    })

    test('names the line that threw in the report, and groups the summary by it', () => {
      expect(run.report.tests.map(({ errors }) => errors[0].thrownAt)).toEqual(
        ROUTES.map(([, , line]) => `app.js:${line}`),
      )
      expect(run.output).toMatch(
        /Errors \(5\)\n {2}app.js:3 \(3 tests\)\n.*disk is full\n(?: {4}a.test.js > route \d\n){3} {2}app.js:11/,
      )
    })

    test('has the exception behind each verdict in the report', () =>
      expect(run.report.tests.map(({ errors }) => errors[0].thrown)).toEqual([
        ...Array(3).fill({ name: 'DiskFullError', message: 'disk is full' }),
        { name: 'Error', message: expect.stringContaining('process.exit unexpectedly called with "3"') },
        { name: 'TypeError', message: "Cannot read properties of undefined (reading 'title')" },
      ]))

    test('gives an allowance that works when it is pasted, and for that place alone', async () => {
      const pasted = run.report.tests.map(({ errors }) =>
        /^ +(.*expect-no-throw\/.*)\n +(allowException.*)/m.exec(errors[0].message),
      )
      const elsewhere = `test('elsewhere', () => { ${pasted.at(-1)[2]}; try { undefined.title } catch {} })`
      const source = `${testsWith(
        pasted.map(lines => lines[2]),
        pasted[0][1],
      )}\n${elsewhere}`
      const { report } = await new Suite(host, { 'app.js': APP, 'a.test.js': source }, options).test()
      expect(report.tests.map(({ kind }) => kind)).toEqual([...ROUTES.map(() => 'pass'), 'error'])
    })
  })
})

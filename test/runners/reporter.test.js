import { beforeAll, describe, expect, test } from 'vitest'
import { expectTitledResults, fixtures, hosts } from '../support/harness.js'
import { REPORT_FILES, Suite } from '../support/suite.js'
import { elementsOf } from '../support/xml.js'

const AWKWARD = '<b a="1">&amp; ]]> \'q\'\tand\nmore'
const UNHANDLED = {
  'no-load.test.js': "throw new RangeError('no config')",
  'syntax.test.js': 'test((',
  'after-all.test.js': "afterAll(() => expect(1).toBe(2)); test('passes', () => {})",
  'rejection.test.js': `beforeAll(async () => { Promise.reject(new TypeError('stray')); await new Promise(done => setTimeout(done, 20)) })
    test('passes', () => {})`,
  'skipped.test.js':
    "beforeAll(() => JSON.parse('{')); test('blocked', () => {}); test.skip('on purpose', () => {}); test.todo('later')",
  'nested/text.test.js': `describe('outer', () => test(${JSON.stringify(AWKWARD)}, () => {
    throw new Error('\\x1b[31mred\\x1b[0m \\0 \\ud800 ]]> </error>') }))`,
}

describe.each(hosts)('$name', host => {
  const titled = ['ordinary', 'retries', ...(host.runner === 'vitest' ? ['vitest-ordinary'] : [])]

  describe.each(host.runner === 'jest' ? ['--runInBand', '--maxWorkers=2'] : ['--maxWorkers=2'])(
    '%s',
    flag => {
      let run
      const entriesOf = file => run.report.tests.filter(entry => entry.file === file)
      const kindsOf = file => entriesOf(file).map(entry => `${entry.kind}: ${entry.name}`)

      beforeAll(async () => {
        run = await new Suite(host, { ...fixtures(...titled), ...UNHANDLED }).test([flag])
      })

      test('gives every test its kind', () => {
        expectTitledResults({
          ...run,
          report: { tests: titled.flatMap(name => entriesOf(`${name}.test.js`)) },
        })
        expect(run.code).toBe(1)
      })

      test('gives a file that does not load an entry', () => {
        expect(entriesOf('no-load.test.js')).toMatchObject([
          { kind: 'error', errors: [{ name: 'RangeError', message: 'no config' }] },
        ])
        expect(kindsOf('syntax.test.js')).toEqual(['error: (outside any test)'])
      })

      test('gives an error outside any test an entry', () => {
        expect(kindsOf('after-all.test.js')).toEqual(['pass: passes', 'error: (outside any test)'])
        expect(entriesOf('rejection.test.js').filter(entry => entry.kind === 'error')).toMatchObject([
          { errors: [{ name: 'TypeError', message: 'stray' }] },
        ])
      })

      test('keeps a skip under a broken beforeAll', () => {
        expect(kindsOf('skipped.test.js')).toEqual(['error: blocked', 'skip: on purpose', 'skip: later'])
      })

      test('writes JSON version 1, with the source’s lines', () => {
        expect(Object.keys(run.report)).toEqual(['version', 'counts', 'tests'])
        expect(entriesOf('nested/text.test.js')).toEqual([
          {
            file: 'nested/text.test.js',
            name: `outer > ${AWKWARD}`,
            kind: 'error',
            durationMs: expect.any(Number),
            errors: [
              {
                name: 'Error',
                message: expect.stringMatching(/^red \0 . \]\]> <\/error>$/),
                stack: expect.stringContaining('text.test.js:2:'),
                thrownAt: 'nested/text.test.js:2',
              },
            ],
            project: '',
            retries: 0,
          },
        ])
        const contract = run.report.tests.find(entry => entry.name.endsWith('a broken invariant'))
        expect(contract.errors).toMatchObject([{ name: 'AssertionError', message: 'the cache is warm' }])
      })

      test('writes JUnit that agrees with it', () => {
        const elements = elementsOf(run.junit)
        const named = name => elements.filter(element => element.name === name)
        const { fail, error, skip } = run.report.counts
        expect(['failure', 'error', 'skipped'].map(name => named(name).length)).toEqual([fail, error, skip])
        expect(named('testcase').map(({ attributes }) => attributes.name)).toEqual(
          run.report.tests.map(entry => entry.name),
        )
      })

      test('calls a test that passed on a retry flaky', () => {
        const flaky = run.report.tests.filter(entry => entry.kind === 'pass' && entry.retries > 0)
        expect(flaky.map(({ name, retries }) => [name, retries])).toEqual([
          ['pass: error, then pass', 1],
          ['pass: a forgotten check, then pass', 1],
        ])
        const tries = elementsOf(run.junit).filter(({ name }) => name.startsWith('flaky'))
        expect(tries.map(({ name, attributes }) => [name, attributes.type])).toEqual([
          ['flakyError', 'SyntaxError'],
          ['flakyFailure', 'NoThrowAssertionError'],
        ])
        expect(run.output).toContain(
          'Flaky (2)\n  retries.test.js > pass: error, then pass (passed on retry 1)',
        )
      })

      test('names a cause once', () => expect(run.junit).not.toContain('Caused by: Caused by'))

      test('prints the same totals', () => {
        expect(run.output).toMatch(new RegExp(`^Total +${Object.values(run.report.counts).join(' +')}$`, 'm'))
      })
    },
  )

  const GREEN = { 'a.test.js': "test('passes', () => {})" }

  test('bad options and paths fail the run, and cost no result', async () => {
    const reporter = { json: REPORT_FILES.json, junit: 'a.test.js/kinds.xml', xml: true }
    const { code, output, report } = await new Suite(host, GREEN, { reporter }).test()
    expect(code).toBe(1)
    expect(output).toContain('there is no option "xml". The options are junit, json, summary,')
    expect(output).toMatch(/could not write the JUnit report to .*a\.test\.js.kinds\.xml/)
    expect(output).toMatch(/Tests:? +1 passed/)
    expect(report.counts.pass).toBe(1)
  })

  test('a green run exits with 0, and the runner’s JSON on stdout stays JSON', async () => {
    const isJest = host.runner === 'jest'
    const config = isJest
      ? {}
      : { reporters: [['json', { stdout: true }], 'expect-no-throw/vitest/reporter'] }
    const { code, stdout, stderr } = await new Suite(host, GREEN, { config }).test(isJest ? ['--json'] : [])
    expect(code).toBe(0)
    expect(JSON.parse(stdout).numPassedTests).toBe(1)
    expect(stderr).toMatch(/^Total +1 +0 +0 +0$/m)
  })
})

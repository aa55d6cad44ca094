// A red run never leaves a green report.
import { describe, expect, test } from 'vitest'
import { hosts, hostsOf } from '../support/harness.js'
import { Suite } from '../support/suite.js'
import { elementsOf } from '../support/xml.js'

const GREEN = { 'a.test.js': "test('passes', () => {})" }

function expectRed({ code, report, junit, output }, words, file = '') {
  expect(code, output).not.toBe(0)
  const errors = report.tests.filter(entry => entry.kind === 'error')
  expect(errors, output).toMatchObject([{ file, errors: [{ message: expect.stringContaining(words) }] }])
  expect(elementsOf(junit).filter(({ name }) => name === 'error')).toHaveLength(1)
}

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  test('a run that dies leaves files that say so, and not those of the last run', async () => {
    const suite = new Suite(host, GREEN, { config: isJest ? {} : { pool: 'threads' } })
    expect((await suite.test()).report.counts).toEqual({ pass: 1, fail: 0, error: 0, skip: 0 })
    suite.write({ 'a.test.js': "test('dies', () => void process.kill(process.pid, 'SIGKILL'))" })
    expectRed(await suite.test(), 'has not finished')
  })

  test('a missed coverage threshold', async () => {
    const config = isJest
      ? {
          collectCoverage: true,
          collectCoverageFrom: ['unused.js'],
          coverageThreshold: { global: { lines: 100 } },
        }
      : { coverage: { enabled: true, provider: 'v8', include: ['unused.js'], thresholds: { lines: 100 } } }
    const run = await new Suite(host, { ...GREEN, 'unused.js': 'console.log(1)' }, { config }).test()
    expectRed(run, 'failed although no test did')
    expect(run.report.counts.pass).toBe(1)
  })

  test('a pipe gets the report once', async () => {
    const suite = new Suite(host, GREEN, { reporter: { json: '/dev/stdout' } })
    const command = [host.node, ...suite.command, isJest ? '-i' : 'run'].join(' ')
    expect((await suite.run('sh', ['-c', `${command} | cat`])).stdout.match(/"version":1/g)).toHaveLength(1)
  })
})

describe.each(hostsOf('jest'))('$name', host => {
  test('a test that exits in band makes its file an error', async () =>
    expectRed(
      await new Suite(host, { 'a.test.js': "test('exits', () => process.exit(2))" }).test(['-i']),
      'has not finished',
      'a.test.js',
    ))

  test('a log after the tests are done', async () => {
    const source =
      "test('logs late', () => void require('timers').setTimeout(() => console.log('late'), 300))"
    const run = await new Suite(host, { 'a.test.js': source }).test(['-i'])
    expect(run.output).toContain('Cannot log after tests are done')
    expectRed(run, 'Cannot log after tests are done')
  })

  test.each(['{}', '{ retryImmediately: true }'])(
    'flaky tests of one title keep their own errors, with %s',
    async options => {
      const source = `jest.retryTimes(2, ${options})
      for (const errors of [['x1', 'x2', 'x3'], [], ['a1', 'a2'], ['b1']])
        test('twin', () => { if (errors.length > 0) throw new Error(errors.shift()) })`
      const { junit } = await new Suite(host, { 'a.test.js': source }).test()
      const lines = elementsOf(junit).flatMap(({ name, attributes }) =>
        name === 'testcase' ? attributes.name : (attributes.message ?? []),
      )
      expect(lines).toEqual(['twin', 'x3', 'twin (2)', 'twin (3)', 'a1', 'a2', 'twin (4)', 'b1'])
    },
  )
})

describe.each(hostsOf('vitest'))('$name', host => {
  test('a test that kills its worker makes its file an error', async () => {
    const source = `test('first', () => {})
      test('kills', () => new Promise(() => setTimeout(() => process.kill(process.pid, 'SIGKILL'), 300)))`
    const run = await new Suite(host, { 'a.test.js': source }, { config: { pool: 'forks' } }).test()
    // Vitest 3 dies with its worker.
    expectRed(run, ' died before ', 'a.test.js')
  })

  test('a global setup that throws', async () => {
    const files = { ...GREEN, 'setup.js': "export default () => { throw new Error('no database') }" }
    const { code, report } = await new Suite(host, files, { config: { globalSetup: './setup.js' } }).test()
    expect([code, report.counts.error]).toEqual([1, 1])
  })
})

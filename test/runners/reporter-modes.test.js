import { describe, expect, test, vi } from 'vitest'
import { expectTitledResults, fixtures, hosts, hostsOf } from '../support/harness.js'
import { REPORT_FILES, Suite } from '../support/suite.js'

const FAILS = "test('fails', () => expect(() => JSON.parse('{')).toNotThrow(SyntaxError))"
const ERRS = "test('errs', () => expect(() => JSON.parse('{')).toNotThrow(TypeError))"
const FILES = { 'a.test.js': FAILS, 'b.test.js': ERRS }
const kindsIn = report => report.tests.map(({ file, kind }) => `${file} ${kind}`)

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  const setup = [`expect-no-throw/${host.runner}`]

  test('several projects', async () => {
    const project = name =>
      isJest
        ? { displayName: name, rootDir: name, setupFilesAfterEnv: setup }
        : { test: { name, root: name, globals: true, setupFiles: setup } }
    const files = { 'api/a.test.js': FAILS, 'web/a.test.js': ERRS }
    const { report, output } = await new Suite(host, files, {
      config: { projects: ['api', 'web'].map(project) },
    }).test()
    expect(kindsIn(report)).toEqual(['api/a.test.js fail', 'web/a.test.js error'])
    expect(output).toMatch(/^\[web\] web\/a\.test\.js +0 +0 +1 +0$/m)
  })

  test('bail reports what has run', async () => {
    const suite = new Suite(host, { 'a.test.js': ERRS, 'b.test.js': ERRS }, { config: { bail: 1 } })
    const { report, code } = await suite.test(['--maxWorkers=1'])
    expect(report.counts).toMatchObject({ pass: 0, fail: 0, error: 1 })
    expect(code).toBe(1)
  })

  test('watch mode starts each run from zero', async () => {
    const suite = new Suite(host, { 'a.test.js': FAILS })
    const { child, done } = suite.start(host.node, [...suite.command, isJest ? '--watchAll' : '--watch'])
    const counts = () => JSON.parse(suite.read(REPORT_FILES.json)).counts
    const until = check => vi.waitFor(check, { timeout: 60_000, interval: 500 })
    try {
      await until(() => expect(counts()).toEqual({ pass: 0, fail: 1, error: 0, skip: 0 }))
      // Written until it is seen: the watcher may not be ready the first time.
      await until(() => {
        if (counts().error === 0) suite.write({ 'a.test.js': ERRS })
        expect(counts()).toEqual({ pass: 0, fail: 0, error: 1, skip: 0 })
      })
    } finally {
      child.kill()
      await done
    }
  })
})

describe.each(hostsOf('vitest'))('$name', host => {
  test('kinds survive blob reports and --merge-reports', async () => {
    const suite = new Suite(host, fixtures('ordinary', 'vitest-ordinary', 'retries', 'hostile'))
    for (const shard of ['1/2', '2/2']) await suite.test([`--shard=${shard}`, '--reporter=blob'])
    const merged = await suite.test(['--merge-reports'])
    expectTitledResults(merged)
    expect(new Set(merged.report.tests.map(entry => entry.file)).size).toBe(4)
  })
})

describe.each(hostsOf('jest'))('$name', host => {
  test('each shard writes its own file', async () => {
    const config = `module.exports = { setupFilesAfterEnv: ['expect-no-throw/jest'],
      reporters: ['default', ['expect-no-throw/jest/reporter', { json: \`<rootDir>/kinds-\${process.env.SHARD}.json\` }]] }`
    const suite = new Suite(host, { ...FILES, 'shards.config.cjs': config })
    const kinds = []
    for (const SHARD of ['1', '2']) {
      await suite.test(['--config=shards.config.cjs', `--shard=${SHARD}/2`], { SHARD })
      kinds.push(kindsIn(JSON.parse(suite.read(`kinds-${SHARD}.json`))))
    }
    expect(kinds.sort()).toEqual([['a.test.js fail'], ['b.test.js error']])
  })
})

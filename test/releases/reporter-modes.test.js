import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { expectTitledResults, fixtures, hosts, hostsOf } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { REPORT_FILES, Suite } from '../support/suite.js'
import { elementsOf } from '../support/xml.js'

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
    expect(report.tests.map(entry => entry.project)).toEqual(['api', 'web'])
    expect(output).toMatch(/^\[web\] web\/a\.test\.js +0 +0 +1 +0$/m)
  })

  test('the summary comes last, also in a large run and as the first reporter', async () => {
    // Jest repeats all failures at the end if there are more than 20 files.
    const files = Object.fromEntries(
      Array.from({ length: isJest ? 21 : 2 }, (_, n) => [`${n}.test.js`, FAILS]),
    )
    const suite = new Suite(host, files, { config: { reporters: [`${setup}/reporter`, 'default'] } })
    const command = [host.node, ...suite.command, isJest ? '-i' : 'run'].join(' ')
    const { stdout } = await suite.run('sh', ['-c', `${command} 2>&1`], { NO_COLOR: '1' })
    expect(stdout.slice(stdout.search(/^File +Pass/m))).toMatch(/^File +Pass(?![^]*(?:FAIL|Tests))/)
  })

  test('JUnit has unique names, files and console output', async () => {
    const files = {
      'a.test.js': `console.log('loading <&>')
        test('twin', () => console.error('first \\0'))
        test('twin', () => {})`,
      // Jest does not collect the output of a run with one file.
      'b.test.js': "test('quiet', () => {})",
    }
    const reporter = { ...REPORT_FILES, addFileAttribute: true, includeConsoleOutput: true }
    const started = Date.now()
    const { junit } = await new Suite(host, files, { reporter }).test()
    const [, suite, ...elements] = elementsOf(junit)
    expect(Date.parse(suite.attributes.timestamp)).toBeGreaterThan(started)
    const [twins, out, err] = [
      ['a.test.js twin', 'a.test.js twin (2)'],
      'system-out loading <&>\n',
      'system-err first \\u0000\n',
    ]
    const lines = elements.map(({ name, attributes, text }) =>
      name.startsWith('system') ? `${name} ${text}` : `${attributes.file} ${attributes.name}`,
    )
    expect(lines.slice(0, 4)).toEqual(isJest ? [...twins, out, err] : [twins[0], err, twins[1], out])
  })

  test('bail reports what has run', async () => {
    const suite = new Suite(host, { 'a.test.js': ERRS, 'b.test.js': ERRS }, { config: { bail: 1 } })
    const { report, code, output } = await suite.test(['--maxWorkers=1'])
    expect(output.match(/^Total +0 +0 +1 /gm)).toHaveLength(1)
    expect(report.counts).toMatchObject({ pass: 0, fail: 0, error: 1 })
    expect(code).toBe(1)
  })

  test('in watch mode, the report starts no run', async () => {
    const suite = new Suite(host, {
      'a.test.js': `${FAILS}\nprocess.getBuiltinModule('fs').appendFileSync('runs.log', 'x')`,
    })
    const { child, done } = suite.start(host.node, [...suite.command, isJest ? '--watchAll' : '--watch'])
    try {
      await vi.waitFor(() => expect(suite.read(REPORT_FILES.json)).toContain('"fails"'), { timeout: 60_000 })
      await new Promise(resolve => setTimeout(resolve, 5000))
      // Jest may take the file's creation for a change.
      expect(suite.read('runs.log')).toMatch(/^xx?$/)
    } finally {
      child.kill()
      await done
    }
  })

  test('watch mode starts each run from zero', async () => {
    const suite = new Suite(host, { 'a.test.js': FAILS })
    const { child, done } = suite.start(host.node, [...suite.command, isJest ? '--watchAll' : '--watch'])
    const results = () =>
      JSON.parse(suite.read(REPORT_FILES.json)).tests.map(({ name, kind }) => `${name} ${kind}`)
    const until = check => vi.waitFor(check, { timeout: 60_000, interval: 500 })
    try {
      await until(() => expect(results()).toEqual(['fails fail']))
      // Written until it is seen: the watcher may not be ready the first time.
      await until(() => {
        if (results()[0] === 'fails fail') suite.write({ 'a.test.js': ERRS })
        expect(results()).toEqual(['errs error'])
      })
    } finally {
      child.kill()
      await done
    }
  })
})

describe.each(hostsOf('vitest'))('$name', host => {
  test('type tests', async () => {
    const files = {
      'tsconfig.json': {
        compilerOptions: { strict: true, skipLibCheck: true, module: 'preserve', types: [] },
      },
      'source.ts': "export const size: number = 'large'",
      'a.test.ts': `import { expectTypeOf, test } from 'vitest'
        test('equal', () => { expectTypeOf(1).toEqualTypeOf<string>() })
        test('not', () => { expectTypeOf(1).not.toEqualTypeOf<number>() })
        test('string', () => { expectTypeOf(1).toBeString() })
        test('typo', () => { if (false) saev() })`,
    }
    const typecheck = {
      enabled: true,
      include: ['a.test.ts'],
      checker: join(checkout, 'node_modules/.bin/tsc'),
    }
    const { report, junit, output } = await new Suite(host, files, { config: { typecheck } }).test()
    expect(kindsIn(report), output).toEqual([
      ...['pass', 'pass', 'pass', 'pass', 'fail', 'fail', 'fail', 'error'].map(kind => `a.test.ts ${kind}`),
      'source.ts error',
    ])
    expect(junit).toContain('name="equal (typecheck)"')
  })

  test('kinds survive blob reports and --merge-reports', async () => {
    const suite = new Suite(host, fixtures('ordinary', 'vitest-ordinary', 'retries', 'hostile'))
    for (const shard of ['1/2', '2/2']) await suite.test([`--shard=${shard}`, '--reporter=blob'])
    const merged = await suite.test(['--merge-reports'])
    expectTitledResults(merged)
    expect(new Set(merged.report.tests.map(entry => entry.file)).size).toBe(4)
  })
})

describe.each(hostsOf('jest'))('$name', host => {
  test('under jest-jasmine2, the reporter alone gives the kinds', async () => {
    const source = `test('plain fail: expect', () => expect(1).toBe(2))
      test('plain fail: node:assert', () => require('assert').equal(1, 2))
      test('plain fail: expect.assertions', () => void expect.assertions(1))
      test('plain error: a TypeError', () => null.x)`
    const config = { testRunner: 'jest-jasmine2', setupFilesAfterEnv: [] }
    expectTitledResults(await new Suite(host, { 'a.test.js': source }, { config }).test())
  })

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

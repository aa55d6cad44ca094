// The command runs what the runner runs: the same files, setups and reporters. It is red wherever the runner is.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hosts, hostsOf } from '../support/harness.js'
import { PLUGIN_IMPORT, Suite } from '../support/suite.js'
import { BASELINE, crashing, unguarded } from '../support/unguarded.js'

const LOG = `process.getBuiltinModule('fs').appendFileSync(process.env.LOG,`
const log = name => `${LOG} '${name}\\n')`
const testFile = (name, body = '') => ({
  [`${name}.test.js`]: `test('a', async () => { ${log(name)}; ${body} })`,
})
const SLOW = 'await new Promise(resolve => setTimeout(resolve, 300))'

/** Only the project's own files configure it. */
function projectOf(host, files) {
  const suite = new Suite(host, {}, { reporter: false })
  rmSync(join(suite.root, host.runner === 'jest' ? 'jest.config.json' : 'vitest.config.mjs'))
  suite.write(files)
  return suite
}

async function outcomeOf(suite, run) {
  suite.write({ 'log.txt': '' })
  const { code, output } = await run({ LOG: join(suite.root, 'log.txt'), NO_COLOR: '1' })
  return { output, code, called: suite.read('log.txt').split('\n').filter(Boolean).sort() }
}

async function expectSameAsRunner(host, { files, args = [], code, called }) {
  const suite = projectOf(host, files)
  const plain = await outcomeOf(suite, env => suite.test(args, env))
  const command = await outcomeOf(suite, env =>
    suite.runCommand(['--runner', host.runner, '--', ...args], env),
  )
  expect(plain, plain.output).toMatchObject({ code, ...(called && { called }) })
  expect(command, command.output).toMatchObject({ code, called: plain.called })
  if (plain.called.length > 0) expect(command.output).toMatch(/The guard watched ([1-9]) of \1 /)
}

const JEST_REPORTER = `module.exports = class { onRunComplete() { ${log('reporter')} } }`

const JEST_CONFIGS = {
  'the global options of the one project in --projects': {
    files: { 'p/jest.config.json': { testTimeout: 50 }, ...testFile('p/a', SLOW) },
    args: ['--projects', 'p'],
    code: 1,
    called: ['p/a'],
  },
  'the projects and reporters of a preset': {
    files: {
      'jest.config.json': { preset: './preset/jest-preset.js' },
      'preset/jest-preset.js':
        "module.exports = { projects: ['<rootDir>/p', '<rootDir>/q'], reporters: ['default', '<rootDir>/reporter.js'] }",
      'reporter.js': JEST_REPORTER,
      'p/jest.config.json': {},
      'q/jest.config.json': {},
      ...testFile('p/a'),
      ...testFile('q/a'),
    },
    code: 0,
    called: ['p/a', 'q/a', 'reporter'],
  },
  'JSON as the config, and dashed options': {
    files: {
      'src/setup.js': log('setup'),
      'src/sequencer.js': `module.exports = class { sort(tests) { ${log('sequencer')}; return tests } cacheResults() {} }`,
      ...testFile('src/a'),
      ...testFile('outside'),
    },
    args: [
      '--config={"rootDir":"src","testSequencer":"<rootDir>/sequencer.js"}',
      '--setup-files-after-env=<rootDir>/setup.js',
    ],
    code: 0,
    called: ['sequencer', 'setup', 'src/a'],
  },
}

describe.each(hostsOf('jest'))('$name', host => {
  test.each(Object.entries(JEST_CONFIGS))('%s', (_, plan) => expectSameAsRunner(host, plan))

  test('it names each config that lacks the guard', async () => {
    const suite = projectOf(host, {
      'jest.config.json': { projects: ['<rootDir>/p', '<rootDir>/q'] },
      'p/jest.config.json': { setupFilesAfterEnv: ['expect-no-throw/jest/guard'] },
      'q/jest.config.json': {},
      ...testFile('p/a'),
      ...testFile('q/a'),
    })
    const { output } = await outcomeOf(suite, env => suite.runCommand([], env))
    expect(output).toMatch(
      /setup files in q\/jest\.config\.json:[^]*reporter in jest\.config\.json[^]*"default", "expect-no-throw/,
    )
  })
})

const config = (test, rest = '') => `export default { test: { globals: true, ${test} }, ${rest} }`
const GLOBAL_SETUP = { 'global.js': `export default () => void ${log('global setup')}` }

const VITEST_CONFIGS = {
  'a project that extends the root by its path': {
    files: {
      'vite.config.js': config(
        `globalSetup: './global.js', projects: [{ extends: './vite.config.js', test: { name: 'a' } }]`,
      ),
      ...GLOBAL_SETUP,
      ...testFile('a'),
    },
    code: 0,
  },
  'a root that lists itself, and a reporter': {
    files: {
      'vitest.config.js': config(
        `name: 'root', include: ['a.test.js'], projects: ['./vitest.config.js', 'p'], reporters: ['default', { onTestRunEnd() { ${log('reporter')} } }]`,
      ),
      'p/vitest.config.js': config("name: 'p'"),
      ...testFile('a'),
      ...testFile('p/a'),
    },
    code: 0,
    called: ['a', 'p/a', 'reporter'],
  },
  'flags for the loader, the files and the reporter': {
    files: {
      'own.config.js': config("exclude: ['b.test.js'], testTimeout: 50"),
      ...testFile('a', SLOW),
      ...testFile('b'),
      ...testFile('c'),
    },
    args: ['-c', 'own.config.js', '--configLoader', 'runner', '--exclude', 'c.test.js', '--reporter', 'dot'],
    code: 1,
    called: ['a'],
  },
  'a flag that Vitest does not know': {
    files: { 'vitest.config.js': config(''), ...testFile('a') },
    args: ['--nope'],
    code: 1,
    called: [],
  },
}

describe.each(hostsOf('vitest'))('$name', host => {
  test.each(Object.entries(VITEST_CONFIGS))('%s', (_, plan) => expectSameAsRunner(host, plan))

  test.runIf(host.major >= 5)('the cache of modules notices an edit to a plugin of the config', async () => {
    const configWith = value => ({
      'vitest.config.js': config(
        "fsModuleCache: true, fsModuleCachePath: '.cache'",
        `plugins: [{ name: 'fills', transform: code => code.replace('VALUE', '${value}') }]`,
      ),
    })
    const suite = projectOf(host, { 'a.test.js': "test('a', () => expect(VALUE).toBe(1))", ...configWith(1) })
    const first = await suite.runCommand()
    suite.write(configWith(2))
    expect([first.code, (await suite.runCommand()).code]).toEqual([0, 1])
  })

  test('--changed runs the tests after an edit to a file that the config imports', async () => {
    const suite = projectOf(host, {
      'vitest.config.js': `import './settings.js'\n${config('')}`,
      'settings.js': '',
      '.gitignore': 'log.txt\nnode_modules',
      ...testFile('a'),
    })
    const git = (...args) => suite.must('git', ['-c', 'user.name=Test', '-c', 'user.email=', ...args])
    await git('init')
    await git('add', '.')
    await git('commit', '--message', 'Begin')
    suite.write({ 'settings.js': '// This is new.' })
    const plain = await outcomeOf(suite, env => suite.test(['--changed'], env))
    const command = await outcomeOf(suite, env => suite.runCommand(['--', '--changed'], env))
    // Earlier releases do not look at what the config imports.
    expect(plain.called, plain.output).toEqual(host.major >= 5 ? ['a'] : [])
    expect(command, command.output).toMatchObject({ code: plain.code, called: plain.called })
  })

  test('autoUpdate raises the thresholds of coverage in the project’s own config', async () => {
    const coverage = "coverage: { provider: 'istanbul', thresholds: { autoUpdate: true, functions: 10 } }"
    const suite = projectOf(host, {
      'vitest.config.js': config(coverage),
      'sum.js': 'export const sum = (a, b) => a + b',
      'a.test.js': "import { sum } from './sum.js'\ntest('a', () => expect(sum(1, 2)).toBe(3))",
    })
    const { code, output } = await suite.runCommand(['--', '--coverage'])
    expect([code, suite.read('vitest.config.js')], output).toEqual([
      0,
      expect.stringMatching(/functions: 100/),
    ])
  })

  test('inline projects are instrumented, and it names each config that lacks the guard', async () => {
    const suite = projectOf(host, {
      'vitest.config.js': config(
        `projects: [{ extends: true, test: { name: 'a', include: ['a.test.js'] } }, 'p', 'q']`,
      ),
      'p/vitest.config.js': `${PLUGIN_IMPORT}\n${config("name: 'p'", 'plugins: [guard()]')}`,
      'q/vitest.config.js': config("name: 'q'"),
      'a.test.js': "test('a', () => expect(String(() => 1)).toContain('try'))",
      ...testFile('p/a'),
      ...testFile('q/a'),
    })
    const { code, output } = await outcomeOf(suite, env => suite.runCommand([], env))
    expect([code, output]).toEqual([
      0,
      expect.stringMatching(
        /import it in vitest\.config\.js and q\/vitest\.config\.js and add[^]*'default', 'expect-no-throw/,
      ),
    ])
  })

  test('if the guard has watched no file, it exits with 1 and says why', async () => {
    const drops =
      "{ name: 'drops', enforce: 'post', configureVitest: ({ project }) => new Promise(resolve => setTimeout(resolve)).then(() => void (project.config.setupFiles = [])) }"
    const suite = projectOf(host, {
      'vitest.config.js': config('', `plugins: [${drops}]`),
      'a.test.js': "test('a', () => {})",
    })
    const { code, output } = await suite.runCommand()
    expect([code, output]).toEqual([
      1,
      expect.stringMatching(/watched 0 of 1 file\.\n\nSo this run says nothing.*setupFiles\.\n$/),
    ])
  })
})

describe.each(hosts)('$name', host => {
  test('if no file loads, it shows the command with what the test script sets', async () => {
    const script = `DB=memory ${host.runner} --silent`
    const suite = new Suite(host, { 'a.test.js': "throw new Error('DB is not set')" }, { reporter: false })
    suite.write({ 'package.json': { ...JSON.parse(suite.read('package.json')), scripts: { test: script } } })
    const { code, output } = await suite.runCommand(['--strict'])
    expect([code, output]).toEqual([
      1,
      expect.stringMatching(
        new RegExp(
          `No file has loaded[^]*${script}[^]*  DB=memory npx expect-no-throw --strict -- --silent\n$`,
        ),
      ),
    ])
  })

  test('an empty shard leaves the baseline alone, and says that no test has run', async () => {
    const suite = unguarded(host, { 'a.test.js': crashing('lists') })
    const { code, output } = await suite.runCommand([
      '--update-baseline',
      '--',
      '--shard=3/3',
      '--passWithNoTests',
    ])
    expect([code, output, suite.read(BASELINE)]).toEqual([
      0,
      expect.stringContaining('no test has run'),
      undefined,
    ])
  })
})

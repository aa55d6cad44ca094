// The baseline loses no entry that still holds, and keeps none that is gone.
import { check } from 'prettier'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hosts } from '../support/harness.js'
import { LIBRARY } from '../support/library.js'
import { REPORT_FILES, Suite } from '../support/suite.js'
import { APP, BASELINE, crashing, entriesOf, unguarded } from '../support/unguarded.js'

const entry = (file, title) => ({
  file,
  test: `posts > ${title}`,
  exception: "TypeError: Cannot read properties of undefined (reading 'title')",
  thrownIn: 'titleOf (app.js)',
})
const baselineOf = (...entries) => ({ [BASELINE]: { version: 1, entries } })

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'

  test.each([
    ['--update-baseline', ['a.test.js: posts > is new']],
    ['--prune-baseline', []],
  ])('%s drops what is fixed or gone, and leaves alone what did not run', async (flag, added) => {
    const kept = [
      entry('a.test.js', 'is skipped'),
      entry('a.test.js', 'lists'),
      entry('broken.test.js', 'lists'),
      entry('other.test.js', 'lists'),
    ]
    const suite = unguarded(host, {
      'a.test.js': crashing('lists', 'is new', 'is skipped').replace(
        "test('is skipped",
        "test.skip('is skipped",
      ),
      'broken.test.js': "throw new Error('it does not load')",
      'other.test.js': crashing('lists'),
      ...baselineOf(
        ...kept,
        entry('a.test.js', 'is sound'),
        entry('a.test.js', 'is gone'),
        entry('gone.test.js', 'lists'),
      ),
    })
    const { code, output } = await suite.runCommand([flag, '--', 'a.test', 'broken.test'])
    expect([code, entriesOf(suite)], output).toEqual([
      1,
      [...added, ...kept.map(({ file, test }) => `${file}: ${test}`)],
    ])
  })

  test('a test that a check has stopped keeps its entry, and one that only the guard fails does not', async () => {
    const source = `import { titleOf } from './app.js'
      describe('posts', () => {
        test('is stopped', () => { expect(() => JSON.parse('{')).toNotThrow(RangeError); titleOf() })
        test('has another crash', () => { try { saev() } catch {} })
      })`
    const entries = ['is stopped', 'has another crash'].map(title => entry('a.test.js', title))
    const suite = unguarded(host, { 'a.test.js': source, ...baselineOf(...entries) })
    const { code, output } = await suite.runCommand(['--prune-baseline'])
    expect([code, entriesOf(suite)], output).toEqual([1, ['a.test.js: posts > is stopped']])
  })

  test('shards and workers add up, and a stale entry turns no run red', async () => {
    const suite = unguarded(
      host,
      Object.fromEntries(['a', 'b', 'c'].map(name => [`${name}.test.js`, crashing('lists')])),
    )
    for (const shard of ['1/2', '2/2'])
      await suite.runCommand(['--update-baseline', '--', `--shard=${shard}`, '--maxWorkers=2'])
    expect(entriesOf(suite)).toHaveLength(3)
    suite.write({ 'a.test.js': "test('is rewritten', () => {})" })
    const { code, output } = await suite.runCommand(['--', '--maxWorkers=2'])
    expect([code, output]).toEqual([
      0,
      expect.stringMatching(/watched 4 of 4 files.*holds back 2 findings\. 1 of its entries no/),
    ])
  })

  test('a file that cannot be read whole makes the run red, and is never overwritten', async () => {
    const text = '{\n<<<<<<< HEAD\n=======\n>>>>>>> topic\n}'
    const suite = new Suite(
      host,
      { 'a.test.js': "test('is sound', () => {})", [BASELINE]: text },
      { guard: true },
    )
    for (const { code, output } of [await suite.test(), await suite.runCommand(['--update-baseline'])])
      expect([code, output]).toEqual([
        1,
        expect.stringMatching(/no-throw-baseline\.json cannot be read.*conflict/),
      ])
    expect(suite.read(BASELINE)).toBe(text)
  })

  test('a prune resolves a conflict, and the entries of both sides hold in that run', async () => {
    const [ours, theirs] = ['lists', 'saves'].map(title => JSON.stringify(entry('a.test.js', title)))
    const text = `{ "version": 1, "entries": [\n<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> topic\n] }`
    const suite = unguarded(host, { 'a.test.js': crashing('lists', 'saves'), [BASELINE]: text })
    const { code, output } = await suite.runCommand(['--prune-baseline', '--', 'a.test'])
    const refined = ['lists', 'saves'].map(title => ({ ...entry('a.test.js', title), placeCount: 1 }))
    expect([code, JSON.parse(suite.read(BASELINE)).entries], output).toEqual([0, refined])
    expect(await check(suite.read(BASELINE), { filepath: BASELINE })).toBe(true)
  })

  test('new faults beside recorded ones are red in each setup, and a move is named', async () => {
    const app = (more, handler) => `function titles(post) {
        try { post.title } catch {}
        ${more}
      }
      async function save(post) { post.title }
      function saveLater() { save()${handler} }
      export { titles, saveLater }`
    const tests = (group, more) => `import { saveLater, titles } from './lib.js'
      import { titleOf } from './app.js'
      test('has a second line', () => titles())
      test('has lost its catch', () => saveLater())
      test('has a twin', () => void titleOf())
      ${more}
      describe('${group}', () => void test('is renamed', () => void titleOf()))
      test('stays red', () => { try { saev() } catch {} expect(500).toBe(204) })`
    const suite = unguarded(host, {
      'lib.js': app('', '.catch(() => {})'),
      'a.test.js': tests('posts', ''),
      'old.test.js': crashing('is moved'),
    })
    const { output: listed } = await suite.runCommand(['--update-baseline'])
    expect([entriesOf(suite).length, listed]).toEqual([
      5,
      expect.stringMatching(/^Errors \(1\)[^]*did not hold these before/m),
    ])

    const changed = {
      'lib.js': app('try { post.title } catch {}', ''),
      'a.test.js': tests('articles', "test('has a twin', () => void titleOf())"),
      'new.test.js': crashing('is moved'),
      [BASELINE]: suite.read(BASELINE),
    }
    for (const setup of [{ guard: true }, ...(isJest ? [] : [{ plugin: true }])]) {
      const { report, output } = await new Suite(host, { 'app.js': APP, ...changed }, setup).test()
      const notes = report.tests.map(
        ({ errors }) => /one more|goes unhandled|\w+ is gone/.exec(errors[0]?.message)?.[0],
      )
      expect(notes.filter(Boolean), output).toEqual([
        'one more',
        'goes unhandled',
        'one more',
        'test is gone',
        'file is gone',
      ])
      expect(output).toContain('2 findings seem to have been renamed or moved')
    }
  })

  test.each([
    ['under a debugger', "process.getBuiltinModule('inspector').open(0, '127.0.0.1')"],
    ['past the exception limit', "for (let n = 0; n < 20_000; n++) try { JSON.parse('{') } catch {}"],
  ])('a prune keeps what the guard could not see %s', async (way, line) => {
    const [before, within] = way.includes('debugger') ? [line, ''] : ['', line]
    const files = {
      'required.cjs': 'exports.titleOf = function titleOf(post) { try { return post.title } catch {} }',
      'a.test.js': `import { createRequire } from 'node:module'
        const { titleOf } = ${isJest ? 'require' : 'createRequire(import.meta.url)'}('./required.cjs')
        ${before}
        describe('posts', () => void test('lists', () => { ${within}; titleOf() }))`,
      ...baselineOf({ ...entry('a.test.js', 'lists'), thrownIn: 'titleOf (required.cjs)' }),
    }
    const suite = new Suite(host, files, { guard: true, config: { testTimeout: 100_000 } })
    const { output } = await suite.runCommand(['--prune-baseline'])
    expect([entriesOf(suite), output]).toEqual([
      ['a.test.js: posts > lists'],
      expect.stringContaining('holds back 0 findings'),
    ])
  })

  test.runIf(!isJest)('the command keeps the debugger, if a setup file imports the guard entry', async () => {
    const files = {
      ...LIBRARY,
      'setup.js': "import 'expect-no-throw/vitest/guard'",
      'a.test.js': `import library from 'library'
        test('lists', () => library.run(async ({ id }) => id))`,
    }
    const suite = unguarded(host, files)
    const { output } = await suite.runCommand(['--update-baseline', '--', 'a.test'])
    expect(entriesOf(suite), output).toEqual(['a.test.js: lists'])
  })

  test('Ctrl-C ends the runner, and leaves the baseline as it was', async () => {
    const waits = `import fs from 'node:fs'
      test('waits', () => new Promise(() => fs.writeFileSync('worker', String(process.pid))), 100_000)`
    const suite = unguarded(host, { 'a.test.js': waits, ...baselineOf(entry('gone.test.js', 'lists')) })
    const { child, done } = suite.startCommand(['--update-baseline', '--', 'a.test'])
    await expect.poll(() => suite.read('worker'), { timeout: 60_000 }).toMatch(/^\d+$/)
    // A terminal signals the workers too. Vitest 3 would leave its own running.
    onTestFinished(() => suite.run('sh', ['-c', `kill -9 ${suite.read('worker')}`]))
    child.kill('SIGINT')
    const { code, output } = await done
    expect([code, entriesOf(suite)], output).toEqual([130, ['gone.test.js: posts > lists']])
  })

  test('projects keep their setup files, and share one baseline in the root', async () => {
    const member = {
      'app.js': APP,
      'a.test.js': crashing('lists'),
      'setup.js': 'globalThis.isSetUp = true',
      'b.test.js': "test('b', () => expect(isSetUp).toBe(true))",
    }
    const inFolder = folder => Object.entries(member).map(([name, text]) => [`${folder}/${name}`, text])
    const setup = isJest
      ? { setupFilesAfterEnv: ['<rootDir>/setup.js'] }
      : { globals: true, setupFiles: ['./setup.js'] }
    const files = {
      ...Object.fromEntries([...inFolder('inline'), ...inFolder('packages/own')]),
      'packages/README.md': '',
      ...(isJest
        ? { 'packages/own/jest.config.cjs': `module.exports = async () => (${JSON.stringify(setup)})` }
        : { 'packages/own/vitest.config.mjs': `export default ${JSON.stringify({ test: setup })}` }),
    }
    const inline = isJest
      ? { rootDir: 'inline', ...setup }
      : { extends: false, test: { name: 'inline', root: 'inline', ...setup } }
    const config = {
      projects: [inline, isJest ? '<rootDir>/packages/*' : 'packages/own'],
      ...(!isJest && { setupFiles: [] }),
    }
    const suite = unguarded(host, files, { config })
    const first = await suite.runCommand(['--update-baseline'])
    expect([first.code, entriesOf(suite)], first.output).toEqual([
      0,
      ['inline/a.test.js: posts > lists', 'packages/own/a.test.js: posts > lists'],
    ])
    const { code, output } = await suite.runCommand()
    expect([code, output]).toEqual([
      0,
      expect.stringContaining('watched 4 of 4 files. The baseline holds back 2 findings.\n'),
    ])
  })

  test('with the guard and the reporter in the config, --strict applies and nothing is said twice', async () => {
    const files = { 'a.test.js': "test('a', () => expect(() => null.title).toThrow())" }
    const suite = new Suite(host, files, { guard: true, plugin: !isJest })
    const { code, output } = await suite.runCommand(['--strict'])
    expect([code, output.match(/^Total .*|To keep the guard on/gm).length], output).toEqual([1, 1])
    expect(JSON.parse(suite.read(REPORT_FILES.json)).tests[0].errors).toHaveLength(1)
  })
})

test('a usage error is one line, and exits with 2', async () => {
  const suite = unguarded(hosts[0], {})
  const results = await Promise.all(
    [['--nope'], ['--help'], ['--version']].map(args => suite.runCommand(args)),
  )
  expect(results.map(({ code, output }) => [code, output])).toEqual([
    [2, expect.stringMatching(/^expect-no-throw: Unknown option '--nope'.*\n$/)],
    [0, expect.stringContaining('--prune-baseline')],
    [0, expect.stringMatching(/^\d+\.\d+\.\d+\n$/)],
  ])
})

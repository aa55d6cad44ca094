// One guard() at the root serves every project, or the run says where it does not.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { expectTitledResults, hostsOf } from '../support/harness.js'
import { PLUGIN_IMPORT, REPORTERS, Suite } from '../support/suite.js'

const CRASHES = "test('error: a crash (ReferenceError)', () => { try { saev() } catch {} })"
const testOf = name => `test: { name: '${name}', globals: true, include: ['${name}.test.js'] }`
const testFiles = (...names) => Object.fromEntries(names.map(name => [`${name}.test.js`, CRASHES]))
const linesOf = ({ output }) => output.match(/(?<=^expect-no-throw: ).*/gm) ?? []

describe.each(hostsOf('vitest'))('$name', host => {
  const suiteOf = (files, { plugins = 'guard()', test = '', before = '' }) =>
    new Suite(host, {
      ...files,
      'vitest.config.mjs': `${PLUGIN_IMPORT}\n${before}\nexport default { plugins: [${plugins}], test: { ${REPORTERS}, ${test} } }`,
    })

  /** Each file has to be red. Returns the source that has seen the crash of each, and what the plugin has said. */
  async function run(files, config) {
    const result = await suiteOf(files, config).test([], { NO_COLOR: '1', NODE_DEBUG: 'expect-no-throw' })
    expectTitledResults(result)
    const seen = result.output.matchAll(/seen by (\w+) \| blames .* in (?:.*\/)?(\w+)\.test\.js/g)
    return [Object.fromEntries([...seen].map(([, source, file]) => [file, source])), linesOf(result)]
  }
  const fallsBack = name => [expect.stringContaining(`uses the slower debugger in the project "${name}"`)]

  test('inline projects are instrumented, and one with a config file gets the debugger', async () => {
    const names = ['inline', 'extending', 'apart', 'function', 'twice']
    const files = {
      ...testFiles(...names, 'packages/own/own'),
      'packages/own/vitest.config.mjs': `export default { ${testOf('own')} }`,
    }
    const projects = `projects: [
      { ${testOf('inline')} },
      { extends: true, ${testOf('extending')} },
      { extends: false, ${testOf('apart')} },
      async () => ({ ${testOf('function')} }),
      { extends: true, plugins: [guard()], ${testOf('twice')} },
      'packages/*',
    ]`
    expect(await run(files, { test: projects })).toEqual([
      { ...Object.fromEntries(names.map(name => [name, 'plugin'])), own: 'inspector' },
      fallsBack('own'),
    ])
  })

  test('one instance serves two projects, though one of them has another too', async () => {
    const test = `projects: [{ plugins: [one], ${testOf('first')} }, { plugins: [one, guard()], ${testOf('second')} }]`
    expect(
      await run(testFiles('first', 'second'), { plugins: '', before: 'const one = guard()', test }),
    ).toEqual([{ first: 'plugin', second: 'plugin' }, []])
  })

  test('a project that a plugin injects', async () => {
    const injects = `{ name: 'injects', configureVitest: ({ project, injectTestProjects }) =>
      project.name === 'first' && injectTestProjects({ extends: false, ${testOf('injected')} }) }`
    const config = { plugins: `guard(), ${injects}`, test: testOf('first').slice('test: {'.length, -1) }
    expect(await run(testFiles('first', 'injected'), config)).toEqual([
      { first: 'plugin', injected: 'inspector' },
      fallsBack('injected'),
    ])
  })

  test.runIf(host.major === 3)('test.workspace, and a workspace file', async () => {
    const projects = `[{ ${testOf('member')} }]`
    expect(await run(testFiles('member'), { test: `workspace: ${projects}` })).toEqual([
      { member: 'plugin' },
      [],
    ])
    const files = { ...testFiles('member'), 'vitest.workspace.mjs': `export default ${projects}` }
    expect(await run(files, {})).toEqual([{ member: 'inspector' }, fallsBack('member')])
  })

  test.runIf(host.major >= 5)('nested projects', async () => {
    const files = {
      ...testFiles('packages/outer/inner'),
      'packages/outer/vitest.config.mjs': `export default { test: { name: 'outer', projects: [{ ${testOf('inner')} }] } }`,
    }
    expect(await run(files, { test: "projects: ['packages/*']" })).toEqual([
      { inner: 'inspector' },
      [expect.stringMatching(/slower debugger in the project ".*inner/)],
    ])
  })

  test.runIf(host.major >= 5).each([
    ['', 0, /cannot reach its projects "own"\. THE GUARD IS OFF/],
    ['guard()', 1, /slower debugger in the project ".*own/],
  ])('guard() in a project that lists another, with [%s] in the root', async (plugins, code, line) => {
    const files = {
      ...testFiles('outer/own/own'),
      'outer/vitest.config.mjs': `${PLUGIN_IMPORT}\nexport default { plugins: [guard()], test: { projects: ['own'] } }`,
      'outer/own/vitest.config.mjs': `export default { ${testOf('own')} }`,
    }
    const result = await suiteOf(files, { plugins, test: "projects: ['outer']" }).test()
    expect([result.code, linesOf(result)]).toEqual([code, [expect.stringMatching(line)]])
  })

  test('a file that the guard was kept out of is named', async () => {
    const drops =
      "{ name: 'drops', enforce: 'post', configureVitest: ({ project }) => void (project.config.setupFiles = []) }"
    const files = { ...testFiles('a'), 'skipped.test.js': "test.skip('a', () => {})" }
    const result = await suiteOf(files, { plugins: `guard(), ${drops}`, test: 'globals: true' }).test()
    expect(linesOf(result)).toEqual([
      expect.stringMatching(/^THE GUARD WAS OFF in a\.test\.js, of .* Its setup file did not run/),
    ])
  })

  test.runIf(host.major >= 4)('the cache of modules on the disk knows the option exclude', async () => {
    const cache = "fsModuleCache: true, fsModuleCachePath: '.cache/modules'"
    const test = `globals: true, ${host.major === 4 ? `experimental: { ${cache} }` : cache}`
    const files = {
      'save.js': 'export function save() { try { saev() } catch {} }',
      'a.test.js': "import { save } from './save.js'\ntest('a', () => save())",
    }
    const suite = suiteOf(files, { plugins: 'guard({ exclude: process.env.EXCLUDE })', test })
    const codes = [
      (await suite.test([], { EXCLUDE: 'save.js' })).code,
      (await suite.test([], { EXCLUDE: 'other.js' })).code,
    ]
    expect([codes, readdirSync(join(suite.root, '.cache/modules')).length > 0]).toEqual([[0, 1], true])
  })
})

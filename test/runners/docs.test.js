import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { blocks, configsOf, pages } from '../support/docs.js'
import { describeFixtures, hosts } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { Project } from '../support/project.js'
import { Suite } from '../support/suite.js'
import { elementsOf } from '../support/xml.js'

// The code under test that the examples take for granted. It goes last, so that imports stay first.
const APP = `
class DiskFullError extends Error {}
const draft = {}
const save = () => {}
const upload = async () => {}
const fullDisk = { write: () => Promise.reject(new DiskFullError()) }
const saveInBackground = (draft, disk) => void disk.write(draft)`

// A block that is tagged `setup` shows only a line for a setup file. These tests show what that line does.
const TESTS_OF_SETUP = {
  leftovers: ['pass', "test('leaves a timer', () => void setTimeout(() => saev(), 5000))"],
  crashes: [
    'pass,error',
    "test('hides a crash', () => { try { saev() } catch {} })\ntest('drops a promise', () => void fullDisk.write())",
  ],
  probe: [
    'pass',
    "function probeSelector(selector) { try { selector() } catch {} }\ntest('is probed', () => probeSelector(state => state.rows))",
  ],
}

function withTests(block) {
  if (!block.setup) return block
  const [guarded, tests] = TESTS_OF_SETUP[block.setup]
  const code = `import { configureGuard } from 'expect-no-throw/vitest/guard'\n${block.code}${tests}`
  return { ...block, guarded, code }
}

const IN_DOM = ['/**', ...['vitest', 'jest'].map(runner => ` * @${runner}-environment jsdom`), ' */\n'].join(
  '\n',
)
const PAGES_WITH_TESTED_CONFIGS = [
  'README.md',
  'docs/guard.md',
  'docs/recipes.md',
  'docs/reporters.md',
  'docs/migration.md',
  'docs/setup.md',
  'docs/transform.md',
  'docs/contracts.md',
]

test('no code escapes these tests', () => {
  const isRun = block =>
    block.kinds ||
    block.guarded ||
    block.setup ||
    (block.file && PAGES_WITH_TESTED_CONFIGS.includes(block.page))
  expect(blocks.filter(block => /^[jt]sx?$/.test(block.language) && !isRun(block))).toEqual([])
})

test('each link leads to a page and a heading', () => {
  const read = page => readFileSync(join(checkout, page), 'utf8')
  const anchorsOf = page =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap(page =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const anchors = anchorsOf(path ? join(dirname(page), path) : page)
      return anchor && !anchors.includes(anchor)
    }),
  )
  expect(broken.map(([link]) => link)).toEqual([])
})

test('the demo shows all three kinds in both runners, and the output that the docs quote', async () => {
  const { output } = await new Project(hosts[0].folder).must(
    process.execPath,
    [join(checkout, 'examples/demo.js')],
    { NO_COLOR: '1' },
  )
  expect(output.match(/^Total +10 +5 +4 +0$/gm)).toHaveLength(2)
  for (const { code } of blocks.filter(block => block.from === 'demo')) expect(output).toContain(code)
})

describe.each(hosts)('$name', host => {
  const isJest = host.runner === 'jest'
  const header = isJest ? '' : "import { expect, test } from 'vitest'\n"

  const underGuard = code =>
    `import { UnexpectedThrowError } from 'expect-no-throw/vitest/guard'\n${code}`.replaceAll(
      '/vitest/guard',
      `/${host.runner}/guard`,
    )

  function suiteWith(page, files) {
    const suite = new Suite(host, { ...files, ...configsOf(page) })
    if (isJest) rmSync(join(suite.root, 'jest.config.json'))
    return suite
  }

  test('with the README’s setup line, the examples have the results that they claim', async () => {
    const examples = blocks.map(withTests).filter(block => block.kinds || block.guarded)
    const suite = suiteWith(
      'README.md',
      Object.fromEntries(
        examples.map(({ code, guarded }, index) => [
          `${index}.test.js`,
          (code.includes('document.') ? IN_DOM : '') + header + (guarded ? underGuard(code) : code) + APP,
        ]),
      ),
    )
    const reporter = `expect-no-throw/${host.runner}/reporter`
    suite.write({
      'reporter.cjs': `module.exports = class extends require('${reporter}') { constructor(first) { super(${isJest ? 'first, ' : ''}{ json: 'out/kinds.json' }) } }`,
    })
    const { report } = await suite.test([`--reporter${isJest ? 's' : ''}=./reporter.cjs`])
    const kindsOf = index =>
      report.tests.filter(entry => entry.file === `${index}.test.js`).map(entry => entry.kind)
    expect(examples.map(({ page }, index) => `${page} ${kindsOf(index)}`)).toEqual(
      examples.map(({ page, kinds, guarded }) => `${page} ${kinds ?? guarded}`),
    )
    const output = report.tests
      .flatMap(({ errors }) => errors.map(({ name, message }) => `${name}: ${message}\n`))
      .join('')
    for (const { code } of blocks.filter(block => block.from === 'examples')) expect(output).toContain(code)
  })

  test('the guard’s config guards every file', async () => {
    const suite = suiteWith('docs/guard.md', {
      'a.test.js': `${header}test('drops', () => void Promise.reject(1))`,
    })
    expect((await suite.test()).output).toContain('allowException(')
  })

  describeFixtures('the built-in assertions', host, ['built-ins-compared'])

  test('the reporter’s config and the recipe for shards write JUnit', async () => {
    const suite = suiteWith('docs/reporters.md', {
      'a.test.js': `${header}test('fails', () => expect(1).toBe(2))`,
      'b.test.js': `${header}test('errs', () => JSON.parse('{'))`,
    })
    const recipe = blocks.find(block => block.run === host.runner).code
    await suite.run('bash', [
      '-c',
      recipe.replaceAll(`npx ${host.runner}`, [host.node, ...suite.command].join(' ')),
    ])
    const files = readdirSync(join(suite.root, 'reports'))
    const elements = files.flatMap(file =>
      elementsOf(suite.read(`reports/${file}`)).map(element => element.name),
    )
    expect(files).toEqual(isJest ? ['junit1.xml', 'junit2.xml'] : ['junit.xml'])
    expect(elements.filter(name => !name.startsWith('test')).sort()).toEqual(['error', 'failure'])
  })
})

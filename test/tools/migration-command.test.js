import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { blocks, configsOf } from '../support/docs.js'
import { hostNamed } from '../support/harness.js'
import { checkout } from '../support/hosts.js'
import { Project } from '../support/project.js'

// «before|after» marks what a recipe must change. Everything else must stay.
const SOURCES = {
  'src/a.spec.ts': `const save = async (draft: string): Promise<void> => {}
test('several in one callback', «|async »() => {
  expect(() => JSON.parse('1') as number)«.not.toThrow|.toNotThrow»(SyntaxError)
  «|await »expect(() => save('a'))«.not.toThrow|.toNotThrow»()
  «|await »expect(async () => { expect(Date.now)«.to.not.throw|.toNotThrow»() })«.not.toThrow|.toNotThrow»()
  «|await »expect(save('b'))«.resolves.not.toThrow|.toNotReject»()
})
test('migrated, but not awaited', «|async »() => {
  «|await »expect(save('a')).toNotReject()
  «|await »expect(save('b')).toNotReject()
})`,
  'src/__tests__/view.tsx':
    "test('a', () => expect(() => render(<View<string> />))«.not.toThrow|.toNotThrow»())",
  'test/plain.js': "it('a', () => { expect(() => render(<a />))«.not.toThrowError|.toNotThrow»(A) })",
  'test/chai.cjs': "const { expect } = require('chai')\nit('a', () => { expect(run).to.not.throw() })",
  'src/unrelated.js': '// eslint-disable-next-line no-console\nlet unused = new Array(1, 2)\ndebugger\n',
  'node_modules/other/index.js': 'expect(run).not.toThrow()',
}
const version = (sources, side) =>
  Object.fromEntries(
    Object.entries(sources).map(([path, text]) => [path, text.replace(/«(.*?)\|(.*?)»/g, side)]),
  )

async function expectMigration(host, sources, configs, command) {
  const project = new Project(hostNamed(host).folder, {
    ...version(sources, '$1'),
    ...configs,
  })
  cpSync(join(inject('scratch'), 'package'), join(project.root, 'node_modules/expect-no-throw'), {
    recursive: true,
  })
  await command(project)
  expect(Object.fromEntries(Object.keys(sources).map(path => [path, project.read(path)]))).toEqual(
    version(sources, '$2'),
  )
}

test('the documented oxlint command migrates a project in one pass, whatever its own lint setup', () => {
  const sources = {
    ...SOURCES,
    'test/disabled.js': '/* eslint-disable */\nexpect(run)«.not.toThrow|.toNotThrow»()',
  }
  const own = { rules: { 'no-debugger': 'error', 'no-array-constructor': 'error' } }
  const { code } = blocks.find(block => block.run === 'oxlint')
  return expectMigration('jest30', sources, { '.oxlintrc.json': own, 'src/.oxlintrc.json': own }, project => {
    symlinkSync(join(checkout, 'node_modules/.bin'), join(project.root, 'node_modules/.bin'))
    return project.must('sh', ['-c', code])
  })
})

test.each(['eslint9', 'jest30'])(
  'the documented ESLint config migrates it too, with the ESLint of %s',
  host =>
    expectMigration(host, SOURCES, configsOf('docs/migration.md'), project =>
      project.must(process.execPath, ['../node_modules/eslint/bin/eslint.js', '--fix']),
    ),
)

test('the documented search lists each site that the command leaves', async () => {
  const left = {
    'flow.js': '// @flow\nconst n: number = 1\nexpect(run).not.toThrow()',
    'broken.js': 'expect(run).not.toThrowError()\nlet let',
    'rejects.js': 'await expect(run()).rejects.not.toThrow(A)',
    'kept.js': 'expect(() => (pending = load()))\n  .not\n  .toThrow()',
    'chai.js': "import { expect } from 'chai'\nexpect(run).not.to.throw()",
  }
  const done = {
    'done.js': 'expect(run)«.not.toThrow|.toNotThrow»()',
    'node_modules/a/index.js': left['flow.js'],
  }
  const [migrate, search] = ['oxlint', 'search'].map(name => blocks.find(block => block.run === name).code)
  await expectMigration('jest30', { ...left, ...done }, {}, async project => {
    symlinkSync(join(checkout, 'node_modules/.bin'), join(project.root, 'node_modules/.bin'))
    await project.run('sh', ['-c', migrate])
    const { stdout } = await project.must('sh', ['-c', search])
    expect(stdout.match(/^[^:]+/gm).sort()).toEqual(
      Object.keys(left)
        .map(name => `./${name}`)
        .sort(),
    )
  })
})

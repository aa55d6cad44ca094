// The docs' lines for each package manager, in a workspace whose member has the tests.
import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { blocks } from '../support/docs.js'
import { checkout, tool } from '../support/hosts.js'
import { Project } from '../support/project.js'

const registry = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim()
const installLines = blocks.find(block => block.run === 'install').code.split('\n')

test.each([
  ['npm', undefined],
  ['pnpm', 'pnpm/bin/pnpm.cjs'],
  ['yarn', 'yarn1/bin/yarn.js'],
  ['yarn', '@yarnpkg/cli-dist/bin/yarn.js'],
])('%s (%s) installs the package in a member, and the command migrates it', async (manager, script) => {
  const project = new Project(inject('scratch'), {
    'package.json': { private: true, workspaces: ['packages/*'] },
    'pnpm-workspace.yaml': "packages: ['packages/*']",
    '.yarnrc.yml': `nodeLinker: node-modules\nnpmRegistryServer: ${registry}\nunsafeHttpWhitelist: ['${new URL(registry).hostname}']\nenableTelemetry: false`,
    '.yarnrc': `registry "${registry}"`,
    'yarn.lock': '',
    'packages/app/package.json': { name: 'app', version: '1.0.0' },
    'packages/app/a.test.js': 'expect(run).not.toThrow()',
  })
  // Beside the member, as the checkout is beside the project in the docs.
  mkdirSync(join(project.root, 'packages/expect-no-throw'))
  copyFileSync(inject('tarball'), join(project.root, 'packages/expect-no-throw/expect-no-throw-0.3.0.tgz'))

  const commands = [
    script ? `${manager}() { '${process.execPath}' '${tool(script)}' "$@"; }` : ':',
    // npx would fetch the newest oxlint, and the checkout has the pinned one.
    'npx() { "$@"; }',
    'cd packages/app',
    installLines.find(line => line.startsWith(`${manager} `)),
    blocks.find(block => block.run === 'oxlint-in-member').code,
  ]
  const PATH = [process.env.PATH, join(checkout, 'node_modules/.bin')].join(delimiter)
  await project.must('sh', ['-ec', commands.join('\n')], {
    PATH,
    YARN_CACHE_FOLDER: join(project.root, '.cache'),
    YARN_GLOBAL_FOLDER: join(project.root, '.global'),
  })
  expect(project.read('packages/app/a.test.js')).toBe('expect(run).toNotThrow()')
})

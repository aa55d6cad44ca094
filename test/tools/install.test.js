import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
import { configsOf } from '../support/docs.js'
import { checkout, tool } from '../support/hosts.js'
import { Project } from '../support/project.js'
import { typeErrors, WAYS } from '../support/type-check.js'

const pinned = name =>
  `${name}@${JSON.parse(readFileSync(join(checkout, 'node_modules', name, 'package.json'), 'utf8')).version}`
const CHECK = "test('errs', () => expect(() => JSON.parse('{')).toNotThrow(TypeError))"

test.each([
  ['npm', 'npm', ['install']],
  ['pnpm', process.execPath, [tool('pnpm/bin/pnpm.cjs'), 'add']],
])('the tarball installs with %s, and runs and type-checks in both runners', async (_, command, add) => {
  const project = new Project(inject('scratch'), {
    ...configsOf('README.md'),
    'a.vitest.test.mjs': `import { expect, test } from 'vitest'\n${CHECK}`,
    'a.jest.test.js': CHECK,
  })
  const packages = ['vitest', 'jest', '@jest/globals', '@types/jest'].map(pinned)
  await project.must(command, [
    ...add,
    '--save-dev',
    '--prefer-offline',
    '--ignore-scripts',
    inject('tarball'),
    ...packages,
  ])

  for (const [runner, ...args] of [
    ['vitest', 'run', 'vitest.test', '--reporter'],
    ['jest', 'jest.test', '--reporters'],
  ]) {
    const { output } = await project.run(join(project.root, 'node_modules/.bin', runner), [
      ...args,
      `expect-no-throw/${runner}/reporter`,
    ])
    expect(output).toMatch(/^Total +0 +0 +1 +0$[^]*threw SyntaxError/m)
  }
  for (const way of Object.values(WAYS).flat()) {
    expect(await typeErrors(project, { way, typescript: 7, resolution: 'nodenext', type: 'module' })).toBe('')
  }
})

test.each([
  ['ESLint 7', { devDependencies: { eslint: '7.32.0' } }],
  [
    'an override and older Node types',
    { devDependencies: { jest: '29.7.0', '@types/node': '16.18.0' }, overrides: { semver: '^7' } },
  ],
])('the install is not refused beside %s', async (_, manifest) => {
  const project = new Project(inject('scratch'), { 'package.json': { private: true, ...manifest } })
  const install = ['install', '--save-dev', '--prefer-offline', '--package-lock-only']
  await project.must('npm', install)
  await project.must('npm', [...install, inject('tarball')])
  expect(Object.keys(JSON.parse(project.read('package-lock.json')).packages)).not.toContain(
    'node_modules/vitest',
  )
})

test('a git URL installs, building the package on the way', { timeout: 400_000 }, async () => {
  // A repository of the work tree, so that uncommitted changes are tested too.
  const repository = new Project(inject('scratch'))
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: checkout,
    encoding: 'utf8',
  })
  for (const file of files.split('\0').filter(file => file && existsSync(join(checkout, file)))) {
    cpSync(join(checkout, file), join(repository.root, file))
  }
  await repository.must('sh', [
    '-c',
    'git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test',
  ])

  const project = new Project(inject('scratch'))
  await project.must('npm', ['install', '--prefer-offline', `git+${pathToFileURL(repository.root)}`])
  const { stdout } = await project.must(process.execPath, [
    '-p',
    "require('expect-no-throw').checkNoThrow(() => null.x, RangeError).kind",
  ])
  expect(stdout).toBe('error\n')
})

// The command in a pnpm workspace, whose members have TypeScript configs: one for Vitest, and one for ts-jest.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { checkout, tool } from '../support/hosts.js'
import { Project } from '../support/project.js'
import { BASELINE } from '../support/unguarded.js'

const pinned = name => [
  name,
  JSON.parse(readFileSync(join(checkout, 'node_modules', name, 'package.json'), 'utf8')).version,
]
const SOURCE = 'export function titleOf(post: any) {\n  try { return post.title } catch {}\n}'
const TEST = "import { titleOf } from './app'\ntest('lists', () => void titleOf(undefined))"

test('it is installed as a bin, and finds the runner of each member', async () => {
  const member = (name, dependencies, files) =>
    Object.entries({
      'package.json': {
        name,
        devDependencies: {
          'expect-no-throw': `file:${inject('tarball')}`,
          ...Object.fromEntries(dependencies.map(pinned)),
        },
      },
      'src/app.ts': SOURCE,
      'src/a.test.ts': TEST,
      ...files,
    }).map(([path, content]) => [`packages/${name}/${path}`, content])
  const project = new Project(inject('scratch'), {
    'pnpm-workspace.yaml': "packages: ['packages/*']",
    ...Object.fromEntries([
      ...member('web', ['vitest'], {
        'vitest.config.ts':
          "import { defineConfig } from 'vitest/config'\nconst globals: boolean = true\nexport default defineConfig(async () => ({ test: { globals } }))",
      }),
      ...member('api', ['jest', 'ts-jest', 'typescript', '@types/jest'], {
        'tsconfig.json': { compilerOptions: { target: 'es2022', module: 'commonjs' } },
        'jest.config.js': "module.exports = { preset: 'ts-jest', rootDir: 'src' }",
      }),
    ]),
  })
  const pnpm = [tool('pnpm/bin/pnpm.cjs')]
  await project.must(process.execPath, [...pnpm, 'install', '--prefer-offline', '--ignore-scripts'])

  for (const [name, root, file] of [
    ['web', 'packages/web', 'src/a.test.ts'],
    ['api', 'packages/api/src', 'a.test.ts'],
  ]) {
    const run = (...args) =>
      project.run(process.execPath, [...pnpm, '-C', `packages/${name}`, 'exec', 'expect-no-throw', ...args])
    const results = [await run(), await run('--update-baseline'), await run()]
    expect(
      results.map(({ code }) => code),
      results[0].output,
    ).toEqual([1, 0, 0])
    expect(JSON.parse(project.read(`${root}/${BASELINE}`)).entries).toMatchObject([{ file, test: 'lists' }])
  }
})

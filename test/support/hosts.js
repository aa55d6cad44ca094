import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const checkout = fileURLToPath(new URL('../..', import.meta.url))
export const packagesOf = name => join(checkout, 'test/hosts', name, 'node_modules')
export const tool = path => join(packagesOf('tools'), path)

const node24 = tool('node/bin/node')
const node22 = join(packagesOf('node22'), 'node/bin/node')

/** The places where the package is tried. `install` names a folder under test/hosts; without it, the checkout's own packages serve. */
const HOSTS = {
  vitest3: { runner: 'vitest', major: 3, install: 'vitest3' },
  vitest4: { runner: 'vitest', major: 4 },
  vitest5: { runner: 'vitest', major: 5, install: 'vitest5', node: node24 },
  jest29: { runner: 'jest', major: 29, install: 'jest29' },
  jest30: { runner: 'jest', major: 30 },
  'jest30-node24': { runner: 'jest', major: 30, node: node24 },
  'jest30-node22': { runner: 'jest', major: 30, node: node22 },
  angular: { runner: 'jest', major: 30, install: 'angular' },
  native: { runner: 'jest', major: 29, install: 'native' },
  browser: { runner: 'vitest', major: 4, install: 'browser' },
  storybook: { runner: 'vitest', major: 5, install: 'storybook', node: node24 },
  workerd: { runner: 'vitest', major: 4, install: 'integrations', node: node24 },
  next: { runner: 'jest', major: 30, install: 'integrations' },
  runtimes: { install: 'runtimes' },
  rollup: { install: 'rollup' },
  eslint9: { install: 'eslint9' },
}

/** What every host gets from the checkout, unless it has its own. */
const BORROWED = [
  '@babel/core',
  '@jridgewell/sourcemap-codec',
  'fast-xml-builder',
  'express',
  'fast-check',
  'graceful-fs',
  'happy-dom',
  'jsdom',
  'mock-fs',
  'picomatch',
  'sinon',
  'supertest',
  'typescript-eslint',
]

export const hostIn = (scratch, name) => ({
  name,
  node: process.execPath,
  folder: join(scratch, name),
  ...HOSTS[name],
})

/** Packs the checkout into `scratch`, and returns the tarball's path. */
export function pack(scratch) {
  execFileSync('npm', ['pack', '--silent', '--pack-destination', scratch], { cwd: checkout, stdio: 'pipe' })
  const tarball = join(
    scratch,
    readdirSync(scratch).find(file => file.endsWith('.tgz')),
  )
  execFileSync('tar', ['-xzf', tarball, '-C', scratch])
  return tarball
}

/** Gives a host a node_modules outside the checkout: links to its packages, and a copy of the packed one. */
export function prepare({ folder, install }, scratch) {
  const own = join(checkout, 'node_modules')
  const packages = install ? packagesOf(install) : own
  const target = join(folder, 'node_modules')
  mkdirSync(target, { recursive: true })
  // Vite serves files from above a project only if they are in its workspace.
  writeFileSync(join(folder, 'package.json'), '{ "workspaces": ["project-*"] }')
  for (const name of readdirSync(packages).filter(name => !name.startsWith('.'))) {
    symlinkSync(join(packages, name), join(target, name), 'junction')
  }
  for (const name of BORROWED.filter(name => !existsSync(join(target, name)))) {
    mkdirSync(dirname(join(target, name)), { recursive: true })
    symlinkSync(join(own, name), join(target, name), 'junction')
  }
  cpSync(join(scratch, 'package'), join(target, 'expect-no-throw'), { recursive: true })
}

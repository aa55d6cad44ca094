import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { attempt } from '../core/base/values'
import { type RunnerName, UsageError } from './usage'

const RUNNERS: RunnerName[] = ['jest', 'vitest']

interface Manifest {
  jest?: unknown
  scripts?: { test?: string }
  dependencies?: object
  devDependencies?: object
}

/** The nearest file, from `folder` upwards, that has one of these names. */
export function findUp(folder: string, names: string[]): string | undefined {
  const found = names.map(name => join(folder, name)).find(path => existsSync(path))
  return found ?? (dirname(folder) === folder ? undefined : findUp(dirname(folder), names))
}

function readManifest(path: string): Manifest {
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as Manifest
  } catch (error) {
    throw new UsageError(`${path} cannot be read: ${(error as Error).message}`)
  }
}

/** The runner that the project's package.json or its config files show. */
export function findRunner(cwd: string): RunnerName {
  const manifestPath = findUp(cwd, ['package.json'])
  const manifest = manifestPath ? readManifest(manifestPath) : {}
  const files = [cwd, dirname(manifestPath ?? join(cwd, 'package.json'))].flatMap(folder =>
    readdirSync(folder),
  )
  const isUsed = (name: RunnerName): boolean =>
    name in { ...manifest.dependencies, ...manifest.devDependencies } ||
    (name === 'jest' && manifest.jest !== undefined) ||
    (manifest.scripts?.test?.split(/\s+/).includes(name) ?? false) ||
    files.some(file => file.startsWith(`${name}.config.`) || file.startsWith(`${name}.workspace.`))

  const [runner, other] = RUNNERS.filter(isUsed)
  if (runner && !other) return runner
  const problem = runner
    ? 'This project has both Jest and Vitest.'
    : 'This project shows neither Jest nor Vitest.'
  throw new UsageError(`${problem} Choose one with --runner jest or --runner vitest.`)
}

/** The folder of a package as code in `folder` would load it, if that is installed. */
export const packageFolderOf = (name: string, folder: string): string | undefined =>
  attempt(() => dirname(createRequire(join(folder, 'index.js')).resolve(`${name}/package.json`)))

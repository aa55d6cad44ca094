import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { attempt } from '../core/base/values'
import { type RunnerName, UsageError } from './usage'

const OLDEST_JEST = 29
const RUNNERS: RunnerName[] = ['jest', 'vitest']

interface Manifest {
  version?: string
  jest?: unknown
  scripts?: { test?: string }
  dependencies?: object
  devDependencies?: object
}

/** The nearest package.json, from `folder` upwards. */
function findManifest(folder: string): string | undefined {
  const path = join(folder, 'package.json')
  if (existsSync(path)) return path
  return dirname(folder) === folder ? undefined : findManifest(dirname(folder))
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
  const manifestPath = findManifest(cwd)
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

/** The folder of the runner's package. Throws a usage error if that cannot run the guard. */
export function runnerFolderOf(runner: RunnerName, cwd: string): string {
  const folder = packageFolderOf(runner, cwd)
  if (!folder)
    throw new UsageError(`${runner} is not installed here. Install the project's dependencies first.`)
  const { version = '' } = readManifest(join(folder, 'package.json'))
  if (runner === 'jest' && parseInt(version) < OLDEST_JEST)
    throw new UsageError(`The guard needs Jest ${OLDEST_JEST} or newer, and this project has ${version}.`)
  return folder
}

export function testScriptOf(cwd: string): string | undefined {
  const path = findManifest(cwd)
  return path && attempt(() => readManifest(path).scripts?.test)
}

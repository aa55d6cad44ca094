// The config that the command gives Jest: the project's own, with the guard and the reporter added.
import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { commandRun } from './channel'
import { sendMessage } from './messages'

interface Options {
  setupFilesAfterEnv?: string[]
  reporters?: unknown[] | undefined
  projects?: (string | Options)[] | undefined
}

/** The part of jest-config that is used. */
interface JestConfig {
  readInitialOptions(
    config?: string,
    options?: object,
  ): Promise<{ config: Options; configPath: string | null }>
  readConfig(argv: object, root: string): Promise<{ globalConfig: { projects: (string | Options)[] } }>
}

const GUARD = join(__dirname, 'jest-guard.cjs')
const REPORTER = join(__dirname, 'jest-reporter.cjs')

const hasGuard = ({ setupFilesAfterEnv = [] }: Options): boolean =>
  setupFilesAfterEnv.includes('expect-no-throw/jest/guard')

const withGuard = (options: Options): Options =>
  hasGuard(options)
    ? options
    : { ...options, setupFilesAfterEnv: [...(options.setupFilesAfterEnv ?? []), GUARD] }

/** A glob for projects also finds files such as a README, which Jest passes over. */
const isProject = (entry: string | Options): boolean =>
  typeof entry !== 'string' ||
  /\.(?:[cm]?[jt]s|json)$/.test(entry) ||
  statSync(entry, { throwIfNoEntry: false })?.isFile() !== true

export default async function configWithGuard(): Promise<Options> {
  const command = commandRun()
  if (!command) throw new Error('This config is only for the command expect-no-throw.')
  const { config, projects: named = [], runnerFolder, root, folder } = command
  // It is a dependency of a dependency, which a strict package manager shows to nobody else.
  const cli = createRequire(join(runnerFolder, 'index.js')).resolve('jest-cli')
  const jestConfig = createRequire(cli)('jest-config') as JestConfig

  const { config: options, configPath } = await jestConfig.readInitialOptions(config)
  // Jest expands the globs among the projects as it reads a config in full.
  const listed =
    named.length === 0 && options.projects?.length
      ? (await jestConfig.readConfig({ config }, root)).globalConfig.projects
      : named
  const parentConfigDirname = configPath ? dirname(configPath) : root
  const projects = await Promise.all(
    listed.filter(isProject).map(async packageRootOrConfig => {
      const { config: read } = await jestConfig.readInitialOptions(undefined, {
        packageRootOrConfig,
        parentConfigDirname,
        readFromCwd: true,
      })
      // The root config may be one of its own projects.
      const own = { ...read }
      delete own.projects
      delete own.reporters
      return own
    }),
  )

  sendMessage(folder, 'config', {
    path: configPath ?? undefined,
    hasGuard: projects.length > 0 ? projects.every(hasGuard) : hasGuard(options),
    setupFiles: options.setupFilesAfterEnv ?? [],
    hasProjects: projects.length > 0,
  })
  const reporters = [...(options.reporters ?? ['default']), REPORTER]
  return projects.length > 0
    ? { ...options, reporters, projects: projects.map(withGuard) }
    : { ...withGuard(options), reporters }
}

// Which of a Jest project's config files lack the guard or the reporter.
import { dirname } from 'node:path'
import type { ConfigFacts } from '../messages'
import type { Argv, JestConfig, Resolved } from './internals'

type Source = Awaited<ReturnType<JestConfig['readInitialOptions']>>

export const hasGuard = ({ setupFilesAfterEnv }: Resolved['configs'][number]): boolean =>
  setupFilesAfterEnv.some(path => /[\\/]dist[\\/]jest-guard\.cjs$/.test(path))

export async function factsOf(
  { globalConfig: { reporters, projects }, configs }: Resolved,
  argv: Argv,
  jestConfig: JestConfig,
): Promise<ConfigFacts> {
  const unguarded = configs.filter(config => !hasGuard(config))
  const hasReporter = reporters?.some(([name]) => /[\\/]dist[\\/]jest-reporter\.[cm]js$/.test(name)) ?? false
  const facts = { path: undefined, hasReporter, hasReporters: reporters !== undefined, unguarded: [] }
  if (hasReporter && unguarded.length === 0) return facts

  // This serves only the advice, so a file that cannot be named is no reason to stop.
  async function sourceOf(config?: string, options?: object): Promise<Source | undefined> {
    try {
      return await jestConfig.readInitialOptions(config, options)
    } catch {
      return undefined
    }
  }
  const root = await sourceOf(argv.config)
  const path = root?.configPath ?? undefined
  const parentConfigDirname = path ? dirname(path) : process.cwd()
  const ofProjects = await Promise.all(
    projects
      .filter(project => typeof project === 'string')
      .map(packageRootOrConfig => sourceOf(undefined, { packageRootOrConfig, parentConfigDirname })),
  )
  const pathOf = (rootDir: string): string | null =>
    ofProjects.find(source => source?.config.rootDir === rootDir)?.configPath ?? path ?? null
  return {
    ...facts,
    path,
    unguarded: [...new Set(unguarded.map(({ rootDir }) => pathOf(rootDir)))],
    setupFiles: root?.config.setupFilesAfterEnv,
    hasProjects: projects.length > 0,
  }
}

// Jest has no option that adds to a config: each one takes the place of the project's value. But all that it
// runs comes from one call of `readConfigs`, so the command amends the answer to that.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { UsageError } from '../usage'

export interface Resolved {
  globalConfig: { reporters?: [name: string, options: object][] | undefined; projects: unknown[] }
  configs: { rootDir: string; setupFilesAfterEnv: string[] }[]
}

export interface Argv {
  config?: string
}

/** The part of jest-config that is used. */
export interface JestConfig {
  readConfigs: (argv: Argv, projects: string[]) => Promise<Resolved>
  /** It is there from Jest 29.3 on. */
  readInitialOptions: (
    config?: string,
    options?: object,
  ) => Promise<{ config: { rootDir?: string; setupFilesAfterEnv?: string[] }; configPath: string | null }>
}

type Amend = (resolved: Resolved, argv: Argv, jestConfig: JestConfig) => Promise<Resolved>

const READS_NO_CONFIG = /^-(?:h|v|-help|-version|-init)$/

function reportUnguardedRun(code: number): void {
  if (code !== 0) return
  console.error('expect-no-throw: this release of Jest has not called readConfigs, so the guard was off.')
  process.exitCode = 1
}

/** Call it before Jest loads. */
export function amendResolvedConfig(jestFolder: string, amend: Amend): void {
  // It is a dependency of a dependency, which a strict package manager shows to nobody else.
  const requireInCore = createRequire(createRequire(join(jestFolder, 'index.js')).resolve('@jest/core'))
  const jestConfig = requireInCore('jest-config') as JestConfig
  const loaded = requireInCore.cache[requireInCore.resolve('jest-config')]
  if (!loaded || typeof jestConfig.readConfigs !== 'function')
    throw new UsageError(
      'This release of Jest has no readConfigs in jest-config, so the guard cannot be added.',
    )
  const readConfigs: JestConfig['readConfigs'] = async (argv, projects) => {
    process.off('exit', reportUnguardedRun)
    return amend(await jestConfig.readConfigs(argv, projects), argv, jestConfig)
  }
  if (!process.argv.some(arg => READS_NO_CONFIG.test(arg))) process.once('exit', reportUnguardedRun)
  // Its exports cannot be assigned.
  loaded.exports = Object.create(jestConfig, { readConfigs: { value: readConfigs } }) as JestConfig
}

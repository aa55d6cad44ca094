// Runs Jest's own command line in this process, and adds the guard and the reporter to what Jest has resolved.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { requireCommandRun } from '../channel'
import { sendMessage } from '../messages'
import { factsOf, hasGuard } from './facts'
import { amendResolvedConfig, type Resolved } from './internals'

const GUARD = join(__dirname, 'jest-guard.cjs')
const REPORTER = join(__dirname, 'jest-reporter.cjs')

/** Jest freezes its configs, so these are frozen too. */
function withGuard({ globalConfig, configs, ...rest }: Resolved): Resolved {
  const { reporters = [['default', {}]] } = globalConfig
  return {
    ...rest,
    globalConfig: Object.freeze({
      ...globalConfig,
      reporters: [...reporters, [REPORTER, {}] as [string, object]],
    }),
    configs: configs.map(config =>
      hasGuard(config)
        ? config
        : Object.freeze({ ...config, setupFilesAfterEnv: [...config.setupFilesAfterEnv, GUARD] }),
    ),
  }
}

const { runnerFolder, folder } = requireCommandRun()
amendResolvedConfig(runnerFolder, async (resolved, argv, jestConfig) => {
  const { unguarded, ...config } = await factsOf(resolved, argv, jestConfig)
  sendMessage(folder, 'config', config)
  sendMessage(folder, 'unguarded', unguarded)
  return withGuard(resolved)
})
const bin = join(runnerFolder, 'bin/jest.js')
process.argv[1] = bin
createRequire(bin)(bin)

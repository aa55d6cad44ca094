// Runs Vitest by its Node API. It finds the project's own config, and gets the plugin and the reporter beside that.
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { classNameOf } from '../../core/base/values'
import { OF_COMMAND, type ViteConfig } from '../../vitest/plugin/vitest-api'
import { requireCommandRun } from '../channel'
import { sendMessage } from '../messages'
import { handsToBrowser } from './internals'
import { areAccepted, type CliOptions, normalized, type Parsed, withSubcommand } from './options'

interface Started {
  shouldKeepServer(): boolean
  exit(): Promise<void>
}

interface NodeApi {
  parseCLI: (args: string[]) => Parsed
  startVitest: (mode: 'test', filter: string[], options: CliOptions, vite: object) => Promise<Started>
}

const DIST = dirname(fileURLToPath(import.meta.url))
const REPORTER = join(DIST, 'vitest-reporter.mjs')

const importFile = async <Module>(...parts: string[]): Promise<Module> =>
  (await import(pathToFileURL(join(...parts)).href)) as Module

const isOurs = (reporter: unknown): boolean =>
  [reporter].flat()[0] === 'expect-no-throw/vitest/reporter' || classNameOf(reporter) === 'KindsReporter'

/** A plugin of Vite that adds the reporter, and tells the command which ones the project has by itself. */
function addsReporter(folder: string): object {
  let own: unknown[] = []
  return {
    name: 'expect-no-throw:reporter',
    enforce: 'post',
    config(config: { test?: { reporters?: unknown } }): void {
      const test = (config.test ??= {})
      const byDefault = process.env.GITHUB_ACTIONS === 'true' ? ['default', 'github-actions'] : ['default']
      own = [test.reporters ?? []].flat()
      test.reporters = [...(own.length > 0 ? own : byDefault), REPORTER]
    },
    configResolved({ configFile }: ViteConfig): void {
      const facts = {
        path: configFile || undefined,
        hasReporter: own.some(isOurs),
        hasReporters: own.length > 0,
      }
      sendMessage(folder, 'config', facts)
    },
  }
}

async function run(args: string[]): Promise<void> {
  const { runnerFolder, folder } = requireCommandRun()
  const bin = join(runnerFolder, 'vitest.mjs')
  process.argv.splice(1, Infinity, bin, ...args)
  if (args.length > 1 && !areAccepted(bin, args)) process.exit(1)
  const { parseCLI, startVitest } = await importFile<NodeApi>(runnerFolder, 'dist/node.js')
  const { filter, options } = normalized(parseCLI(['vitest', ...args]))
  // Parsing has printed these.
  if (options.help || options.version) return
  // The reporters of the command line take the place of the config's.
  if (options.reporter) options.reporter = [options.reporter, REPORTER].flat()

  const { default: guard } = await importFile<{ default: (options: object) => object }>(
    DIST,
    'vitest-plugin.mjs',
  )
  const marked = { [OF_COMMAND]: true }
  const plugins = [guard(marked), handsToBrowser(guard(marked)), addsReporter(folder)]
  const vitest = await startVitest('test', filter, options, { plugins })
  if (!vitest.shouldKeepServer()) await vitest.exit()
}

run(withSubcommand(process.argv.slice(2))).catch((error: unknown) => {
  console.error('Vitest could not start.', error)
  process.exit(1)
})

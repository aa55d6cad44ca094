// The config that the command gives Vitest: the project's own, with the plugin and the reporter added. Vitest loads
// it anew for each project that extends the root, and for a browser.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { read } from '../core/base/values'
import { OF_COMMAND, PLUGIN_NAME } from '../vitest/plugin/vitest-api'
import { commandRun } from './channel'
import { findUp, packageFolderOf } from './find-runner'
import { sendMessage } from './messages'

interface Config {
  plugins?: unknown[]
  test?: { reporters?: unknown; projects?: unknown; workspace?: unknown }
}

type LoadConfig = (env: object, file: string, root: string) => Promise<{ config: Config } | null>

const DIST = dirname(fileURLToPath(import.meta.url))
const namesFor = (...stems: string[]): string[] =>
  stems.flatMap(stem => ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map(extension => `${stem}.${extension}`))

const importFile = async <Module>(...parts: string[]): Promise<Module> =>
  (await import(pathToFileURL(join(...parts)).href)) as Module

async function hasPlugin(entry: unknown): Promise<boolean> {
  const plugin = await entry
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(hasPlugin))).includes(true)
  return read(plugin, 'name') === PLUGIN_NAME
}

/** From Vitest 5 on, a config is not looked for above the root. */
function findConfig(root: string, major: number): string | undefined {
  const path = findUp(root, namesFor('vitest.config', 'vite.config'))
  return path && (major < 5 || dirname(path) === root) ? path : undefined
}

export default async function configWithGuard(env: object): Promise<Config> {
  const command = commandRun()
  if (!command) throw new Error('This config is only for the command expect-no-throw.')
  const { runnerFolder, root, folder } = command
  const major = parseInt(
    (JSON.parse(readFileSync(join(runnerFolder, 'package.json'), 'utf8')) as { version: string }).version,
  )
  const path = command.config ?? findConfig(root, major)
  const viteFolder = packageFolderOf('vite', runnerFolder) ?? ''
  const { loadConfigFromFile } = await importFile<{ loadConfigFromFile: LoadConfig }>(
    viteFolder,
    'dist/node/index.js',
  )
  const config = (path && (await loadConfigFromFile(env, path, root))?.config) || {}
  const test = { ...config.test }

  // Vitest 3 looks for a workspace file beside the config, which is now this one.
  if (major < 4 && !test.projects) {
    const names = [
      ...namesFor('vitest.workspace', 'vitest.projects'),
      'vitest.workspace.json',
      'vitest.projects.json',
    ]
    const workspace = names
      .map(name => join(path ? dirname(path) : root, name))
      .find(file => existsSync(file))
    if (workspace) test.workspace ??= workspace
  }

  const byDefault = process.env.GITHUB_ACTIONS === 'true' ? ['default', 'github-actions'] : ['default']
  test.reporters = [...[test.reporters ?? byDefault].flat(), join(DIST, 'vitest-reporter.mjs')]

  const hasGuard = await hasPlugin(config.plugins)
  const hasSetupLine = [read(test, 'setupFiles')].flat().includes('expect-no-throw/vitest/guard')
  sendMessage(folder, 'config', { path, hasGuard: hasGuard || hasSetupLine })
  const { default: guard } = await importFile<{ default: (options: object) => object }>(
    DIST,
    'vitest-plugin.mjs',
  )
  return {
    ...config,
    test,
    plugins: [...(config.plugins ?? []), ...(hasGuard ? [] : [guard({ [OF_COMMAND]: true })])],
  }
}

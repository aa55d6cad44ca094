// Gets the guard into each project of a config.
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { debuglog } from 'node:util'
import { attempt, isObject, isThenable } from '../../core/base/values'
import type { SettingOptions } from '../../guard/policy/settings'
import { type Provided, PROVIDED_KEY } from '../provided'

export const PLUGIN_NAME = 'expect-no-throw/vitest/plugin'

/** The folder of this package's built files, with slashes as Vite has them. */
export const DIST = dirname(fileURLToPath(import.meta.url)).replaceAll('\\', '/')

/** The parts of Vitest's TestProject that are used. */
export interface Project {
  config: { setupFiles: string[]; browser: { enabled: boolean; name?: string }; experimental?: object }
  provide(key: never, value: never): void
}

export function addSetupFile(project: Project, options: SettingOptions, isInstrumented: boolean): void {
  const setupFile = `${DIST}/vitest-guard.mjs`
  const { config } = project
  // It comes first, so that it sees the fixtures that the project's own setup files define.
  if (!config.setupFiles.includes(setupFile)) config.setupFiles = [setupFile, ...config.setupFiles]
  const provided: Provided = { options, isInstrumented, isDebugging: debuglog('expect-no-throw').enabled }
  project.provide(PROVIDED_KEY as never, provided as never)
}

/** From Vitest 5 on, an inline project extends the root's config unless it says otherwise. */
function extendsByDefault(root: string): boolean {
  const versionFrom = (folder: string): string | undefined =>
    attempt(
      () => (createRequire(join(folder, 'config.js'))('vitest/package.json') as { version: string }).version,
    )
  return parseInt(versionFrom(root) ?? versionFrom(DIST) ?? '') >= 5
}

/** An entry of `test.projects`, with `plugin` in it if it is written inline and would not inherit the root's. */
export function withPlugin(entry: unknown, plugin: () => object, root: string): unknown {
  if (typeof entry === 'function')
    return (...args: unknown[]) => withPlugin(Reflect.apply(entry, undefined, args), plugin, root)
  if (isThenable(entry)) return entry.then(config => withPlugin(config, plugin, root))
  if (!isObject(entry)) return entry
  const { extends: extended = extendsByDefault(root), plugins = [] } = entry as {
    extends?: unknown
    plugins?: unknown[]
  }
  return extended === true ? entry : { ...entry, plugins: [plugin(), ...plugins] }
}

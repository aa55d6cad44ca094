// Gets the plugin into each inline project of a config.
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { attempt, isObject, isThenable } from '../../core/base/values'

/** The folder of this package's built files, with slashes as Vite has them. */
export const DIST = dirname(fileURLToPath(import.meta.url)).replaceAll('\\', '/')

/** From Vitest 5 on, an inline project extends the root's config unless it says otherwise. */
function extendsByDefault(root: string): boolean {
  const versionFrom = (folder: string): string | undefined =>
    attempt(
      () => (createRequire(join(folder, 'config.js'))('vitest/package.json') as { version: string }).version,
    )
  return parseInt(versionFrom(root) ?? versionFrom(DIST) ?? '') >= 5
}

export function extendsRoot(entry: object, root: string): boolean {
  const { extends: extended = extendsByDefault(root) } = entry as { extends?: unknown }
  return extended === true
}

/** An entry of `test.projects`, with `plugin` in it if it is written inline and does not inherit the root's. */
export function withPlugin(
  entry: unknown,
  plugin: () => object,
  inherits: (entry: object) => boolean,
): unknown {
  if (typeof entry === 'function')
    return (...args: unknown[]) => withPlugin(Reflect.apply(entry, undefined, args), plugin, inherits)
  if (isThenable(entry)) return entry.then(config => withPlugin(config, plugin, inherits))
  if (!isObject(entry) || inherits(entry)) return entry
  const { plugins = [] } = entry as { plugins?: unknown[] }
  return { ...entry, plugins: [plugin(), ...plugins] }
}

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

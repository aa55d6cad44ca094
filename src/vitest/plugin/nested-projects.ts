// From Vitest 5 on, a project may list projects of its own. Vitest then only reads its config, and calls no hook
// from which the plugin could guard those that have a config file. Only the root's plugin reaches them.
import { shortPath } from '../../core/base/node'
import type { ViteConfig } from './vitest-api'

let rootHasPlugin = false

/** Call it for each config that has the plugin. Vitest resolves the root's first. */
export function reportUnreachedProjects({ plugins, configFile, test }: ViteConfig): void {
  rootHasPlugin ||= !plugins.some(({ name }) => name === 'vitest:project')
  const paths = test?.projects?.filter(entry => typeof entry === 'string') ?? []
  if (rootHasPlugin || !configFile || paths.length === 0) return
  process.stderr.write(
    `expect-no-throw: guard() in ${shortPath(configFile)} cannot reach its projects ${paths.map(path => `"${path}"`).join(', ')}. THE GUARD IS OFF in each of them that has no guard() of its own. Add it there, or to the root config.\n`,
  )
}

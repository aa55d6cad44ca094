// Before Vitest 5, a project in a browser gets a second server of Vite. That reads the config file anew, and
// takes no other plugins than those in the project's private `options`, which the root project lacks.
import type { Vitest } from '../../vitest/plugin/vitest-api'

interface WithOptions {
  options?: { plugins?: unknown[] } | undefined
}

/** A plugin of Vite that hands `plugin` on to the browser's server of the root project. */
export function handsToBrowser(plugin: object): object {
  return {
    name: 'expect-no-throw:browser',
    configureVitest({ vitest }: { vitest: Vitest }): void {
      if (parseInt(vitest.version) >= 5) return
      const root = vitest.getRootProject() as WithOptions
      const { plugins = [] } = root.options ?? {}
      if (!plugins.includes(plugin)) root.options = { ...root.options, plugins: [...plugins, plugin] }
    },
  }
}

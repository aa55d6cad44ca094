// The parts of Vite and Vitest that the plugin uses. They are spelled out, so that the types fit every release.
import type { PluginOptions } from './options'

export const PLUGIN_NAME = 'expect-no-throw/vitest/plugin'

export const COMMAND_PLUGIN_NAME = 'expect-no-throw:command'

/** The command marks the options of the plugin that it adds with this key. */
export const OF_COMMAND = Symbol.for('expect-no-throw.command')

export interface PluginApi {
  options: PluginOptions
}

export interface ViteConfig {
  root: string
  configFile?: string | undefined
  test?: { projects?: unknown[] }
  mode?: string
  cacheDir: string
  plugins: readonly { name: string; api?: unknown }[]
  optimizeDeps: { exclude?: string[] }
}

export interface Project {
  name: string
  config: {
    root: string
    setupFiles: string[]
    browser: { enabled: boolean; name?: string }
    benchmark?: object
    experimental?: object
  }
  vite: { config: ViteConfig }
  vitest: Vitest
  getProvidedContext(): object
  provide(key: never, value: never): void
  isRootProject(): boolean
}

export interface TestModule {
  moduleId: string
  project: Project
  meta(): object
  children: { allTests(): Iterable<{ result(): { state: string } }> }
}

export interface Vitest {
  version: string
  mode?: string
  projects: Project[]
  getRootProject(): Project
  onTestsRerun(listener: () => void): void
  config: { root: string; coverage: object }
  state: { getTestModules(): TestModule[] }
  logger: { warn(text: string): void; error(text: string): void }
}

/** A project may both inherit the plugin and list it. Then its own one counts, which comes last. The command's yields to any. */
export function pluginOf({ plugins }: Pick<ViteConfig, 'plugins'>): PluginApi | undefined {
  const named = (wanted: string): unknown => plugins.findLast(({ name }) => name === wanted)?.api
  return (named(PLUGIN_NAME) ?? named(COMMAND_PLUGIN_NAME)) as PluginApi | undefined
}

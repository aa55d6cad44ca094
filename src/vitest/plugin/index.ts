import { isAbsolute, resolve } from 'node:path'
import { inspect } from 'node:util'
import { decode, type SourceMapMappings } from '@jridgewell/sourcemap-codec'
import type * as ES from 'estree'
import { version } from '../../../package.json'
import { isInDependency } from '../../core/base/frames'
import { relativePath } from '../../core/base/paths'
import { attempt } from '../../core/base/values'
import { HOOKS_VERSION } from '../../watch/instrumented/hooks'
import { exclusionTest } from '../exclusions'
import { guardWithPlugin } from './guard-project'
import { insertionsFor } from './instrument'
import { reportUnreachedProjects } from './nested-projects'
import { exclusionsOf, type PluginOptions, vetOptions } from './options'
import { DIST, extendsRoot, withPlugin } from './projects'
import {
  COMMAND_PLUGIN_NAME,
  OF_COMMAND,
  PLUGIN_NAME,
  type PluginApi,
  pluginOf,
  type Project,
  type ViteConfig,
} from './vitest-api'

export type { PluginOptions } from './options'

interface TransformContext {
  parse(code: string): unknown
  getCombinedSourcemap(): { mappings: string }
  /** Vite 5 has none. */
  environment?: { config: ViteConfig }
}

type DefineCacheKey = (generator: () => string) => void

interface VitestContext {
  project: Project
  defineCacheKeyGenerator?: DefineCacheKey
  experimental_defineCacheKeyGenerator?: DefineCacheKey
}

/** Spelled out, so that the types fit every release of Vite. */
interface Plugin {
  name: string
  enforce: 'post'
  apply: 'serve'
  api: object
  config(config: object): void
  configResolved(config: object): void
  configureVitest(context: object): void
  transform: {
    order: 'post'
    handler(this: object, code: string, id: string): { code: string; map: string } | undefined
  }
}

interface UserConfig {
  root?: string
  test?: { projects?: unknown; workspace?: unknown; globalSetup?: string | string[] }
}

const NO_SCRIPT = /\.(?:css|less|s[ac]ss|styl|json)(?:$|\?)|[?&](?:raw|url|type=style)\b/
const GLOBAL_SETUP = `${DIST}/no-throw-global-setup.mjs`

/** The line that an offset in transformed code has in its source. */
function lineInSource(code: string, offset: number, mappings: SourceMapMappings): number {
  const before = code.slice(0, offset).split('\n')
  const segments = mappings[before.length - 1] ?? []
  const segment = segments.findLast(([column]) => column <= (before.at(-1)?.length ?? 0)) ?? segments[0]
  return (segment?.[2] ?? before.length - 1) + 1
}

/**
 * Guards every test, and finds crashes by instrumenting the project's code. It does nothing outside Vitest.
 *
 * @example
 * export default defineConfig({ plugins: [guard({ strict: true })] })
 */
export default function guard(options: PluginOptions = {}): Plugin {
  vetOptions(options)
  const isOfCommand = OF_COMMAND in options
  const api: PluginApi = { options }
  const isExcluded = exclusionTest(exclusionsOf(options.exclude))
  const unparsed = new Set<string>()
  // One instance may serve several projects, so nothing here is about a single one. Their cache folders tell them apart.
  const uninstrumentedCaches = new Set<string>()
  let lastConfig: ViteConfig | undefined

  const isInCharge = (config: ViteConfig): boolean =>
    config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name)) && pluginOf(config) === api

  function isToBeInstrumented(file: string, config: ViteConfig): boolean {
    const { root, cacheDir, mode } = config
    if (!isAbsolute(file) || isInDependency(file) || !isInCharge(config)) return false
    if (mode === 'benchmark' || uninstrumentedCaches.has(cacheDir)) return false
    const isGenerated = [cacheDir, DIST].some(folder => file.startsWith(`${folder}/`))
    return !isGenerated && !isExcluded(file, relativePath(root, file))
  }

  return {
    name: isOfCommand ? COMMAND_PLUGIN_NAME : PLUGIN_NAME,
    enforce: 'post',
    apply: 'serve',
    api,

    config(config: UserConfig) {
      const test = (config.test ??= {})
      test.globalSetup = [...new Set([GLOBAL_SETUP, test.globalSetup ?? []].flat())]
      // The command's plugin stands in no config file, so no project inherits it.
      const inherits = (entry: object): boolean =>
        !isOfCommand && extendsRoot(entry, resolve(config.root ?? '.'))
      // Vitest 3 also takes a list of projects under the name `workspace`.
      for (const key of ['projects', 'workspace'] as const) {
        const entries = test[key]
        if (Array.isArray(entries))
          test[key] = entries.map(entry => withPlugin(entry, () => guard(options), inherits))
      }
    },

    configResolved(config: ViteConfig) {
      if (!isInCharge(config)) return
      lastConfig = config
      reportUnreachedProjects(config)
      // In a browser, a bundled copy of this package would be a second one beside the setup file.
      config.optimizeDeps.exclude?.push('expect-no-throw')
    },

    configureVitest(context: VitestContext) {
      const { config } = context.project.vite
      if (!isInCharge(config)) return
      const isInstrumented = guardWithPlugin(context.project, options)
      if (!isInstrumented) uninstrumentedCaches.add(config.cacheDir)
      // Vitest may keep transformed modules on the disk.
      const defineCacheKey = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator
      const key = inspect([PLUGIN_NAME, version, HOOKS_VERSION, isInstrumented, options.exclude], {
        maxArrayLength: null,
      })
      defineCacheKey?.(() => key)
    },

    // It runs after all other transforms, so that it gets plain JavaScript, and so that they get none of ours.
    transform: {
      order: 'post',
      handler(this: TransformContext, code, id) {
        const [file = id] = id.split('?')
        const config = this.environment?.config ?? lastConfig
        if (!config || NO_SCRIPT.test(id) || !isToBeInstrumented(file, config)) return undefined
        const program = attempt(() => this.parse(code) as ES.Program)
        if (!program && !unparsed.has(file)) {
          unparsed.add(file)
          process.stderr.write(
            `expect-no-throw: ${relativePath(config.root, file)} could not be parsed, so it is left as it is.\n`,
          )
        }
        if (!program) return undefined
        // Combining the maps is slow, so it is left until a file turns out to need it.
        let decoded: SourceMapMappings | undefined
        const mapped = (): SourceMapMappings => (decoded ??= decode(this.getCombinedSourcemap().mappings))
        const path = relativePath(config.root, file)
        const insertions = insertionsFor(
          code,
          program,
          offset => `${path}:${lineInSource(code, offset, mapped())}`,
        )
        if (!insertions) return undefined
        const firstMapped = mapped().map(segments => segments.find(segment => segment.length > 1)?.[0])
        const { mappings, ...result } = insertions.applyTo(code, firstMapped)
        const map = { version: 3, sources: [file], sourcesContent: [code], names: [], mappings }
        return { ...result, map: JSON.stringify(map) }
      },
    },
  }
}

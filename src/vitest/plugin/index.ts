import { isAbsolute, resolve } from 'node:path'
import type * as ES from 'estree'
import { isInDependency } from '../../core/base/frames'
import { read } from '../../core/base/values'
import type { SettingOptions } from '../../guard/policy/settings'
import { relativePath } from '../../relative-path'
import { instrument } from './instrument'
import { exclusionBy, type PluginOptions, vetOptions } from './options'
import { addSetupFile, DIST, PLUGIN_NAME, type Project, withPlugin } from './projects'

interface ResolvedConfig {
  root: string
  cacheDir: string
  plugins: readonly { name: string; api?: unknown }[]
  optimizeDeps: { exclude?: string[] }
}

interface Vitest {
  logger: { warn(text: string): void }
}

/** Spelled out, so that the types fit every release of Vite. */
interface Plugin {
  name: string
  enforce: 'post'
  apply: 'serve'
  api: { options: SettingOptions }
  config(config: object): void
  configResolved(config: ResolvedConfig): void
  configureVitest(context: { project: Project; vitest: Vitest }): void
  transform: {
    order: 'post'
    handler(
      this: { parse(code: string): unknown },
      code: string,
      id: string,
    ): { code: string; map: string } | undefined
  }
}

interface UserConfig {
  root?: string
  test?: { projects?: unknown; globalSetup?: string | string[] }
}

const NO_SCRIPT = /\.(?:css|less|s[ac]ss|styl|json)(?:$|\?)|[?&](?:raw|url|type=style)\b/
const OTHER_ENGINES = /firefox|webkit|safari/
const warned = new WeakSet<Vitest>()

function warnOfEngine({ config: { browser } }: Project, vitest: Vitest): void {
  if (!browser.enabled || !OTHER_ENGINES.test(browser.name ?? '') || warned.has(vitest)) return
  warned.add(vitest)
  vitest.logger.warn(
    'expect-no-throw: crashes are not recognised in Firefox and WebKit, so there the guard sees only unhandled exceptions.',
  )
}

/** Guards every test, and finds crashes by instrumenting the project's code. It does nothing outside Vitest. */
export default function guard(pluginOptions: PluginOptions = {}): Plugin {
  vetOptions(pluginOptions)
  const { exclude, ...options } = pluginOptions
  const api = { options }
  const isExcluded = exclusionBy(exclude)
  const unparsed = new Set<string>()
  /** It is set only inside Vitest. */
  let resolved: ResolvedConfig | undefined

  function isUserFile(file: string, { root, cacheDir }: ResolvedConfig): boolean {
    const isGenerated = [cacheDir, DIST].some(folder => file.startsWith(`${folder}/`))
    return isAbsolute(file) && !isInDependency(file) && !isGenerated && !isExcluded(root, file)
  }

  return {
    name: PLUGIN_NAME,
    enforce: 'post',
    apply: 'serve',
    api,

    config({ root = '.', test }: UserConfig) {
      if (!test || !Array.isArray(test.projects)) return
      if (test.projects.some(entry => typeof entry === 'string'))
        test.globalSetup = [`${DIST}/no-throw-global-setup.mjs`, ...[test.globalSetup ?? []].flat()]
      test.projects = test.projects.map(entry => withPlugin(entry, () => guard(pluginOptions), resolve(root)))
    },

    configResolved(config) {
      const isInVitest = config.plugins.some(({ name }) => /^vitest(?::|$)/.test(name))
      // A project may both inherit this plugin and list it. Then its own one counts, which comes last.
      const isLast = config.plugins.findLast(({ name }) => name === PLUGIN_NAME)?.api === api
      resolved = isInVitest && isLast ? config : undefined
      // In a browser, a bundled copy of this package would be a second one beside the setup file.
      if (resolved) config.optimizeDeps.exclude?.push('expect-no-throw')
    },

    configureVitest({ project, vitest }) {
      if (!resolved) return
      // Without Vite's module runner, no plugin transforms the code.
      addSetupFile(project, options, read(project.config.experimental, 'viteModuleRunner') !== false)
      warnOfEngine(project, vitest)
    },

    // It runs after all other transforms, so that it gets plain JavaScript, and so that they get none of ours.
    transform: {
      order: 'post',
      handler(code, id) {
        const [file = id] = id.split('?')
        if (!resolved || NO_SCRIPT.test(id) || !isUserFile(file, resolved)) return undefined
        let program
        try {
          program = this.parse(code) as ES.Program
        } catch {
          if (!unparsed.has(file))
            process.stderr.write(
              `expect-no-throw: ${relativePath(resolved.root, file)} could not be parsed, so it is left as it is.\n`,
            )
          unparsed.add(file)
          return undefined
        }
        const result = instrument(code, program, file)
        return result && { code: result.code, map: result.map.toString() }
      },
    },
  }
}

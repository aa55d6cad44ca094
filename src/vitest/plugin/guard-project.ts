// Decides how a project is guarded, gives it the setup file, and says where that is less than the plugin promises.
import { debuglog } from 'node:util'
import { loadBaselineIndex } from '../../baseline/files'
import { commandRun } from '../../command/channel'
import { read } from '../../core/base/values'
import { type CrashSource, type Provided, PROVIDED_KEY } from '../provided'
import { exclusionsOf, type PluginOptions } from './options'
import { DIST } from './projects'
import { OF_COMMAND, pluginOf, type Project, type Vitest } from './vitest-api'

const OTHER_ENGINES = /firefox|webkit|safari/
const GUARD_ENTRY = /[\\/]dist[\\/]vitest-guard\.[cm]js$/
const said = new WeakMap<Vitest, Set<string>>()

function sayOnce(vitest: Vitest, text: string): void {
  const texts = said.get(vitest) ?? new Set()
  if (!texts.has(text)) vitest.logger.warn(`expect-no-throw: ${text}`)
  said.set(vitest, texts.add(text))
}

/** In Vitest 5, `vitest bench` keeps only the projects of benchmarks. */
export const runsBenchmarks = ({ mode, projects }: Vitest): boolean =>
  mode === 'benchmark' || projects.every(({ config }) => read(config.benchmark, 'enabled') === true)

/** Before Vitest 4, V8's coverage goes by lines, which instrumenting would change. */
function countsLines({ version, config: { coverage } }: Vitest): boolean {
  const isV8 = read(coverage, 'enabled') === true && read(coverage, 'provider') === 'v8'
  return isV8 && parseInt(version) < 4 && read(coverage, 'experimentalAstAwareRemapping') !== true
}

/** Why the code of a project in Node is not instrumented, if it is not. */
function whyNotInstrumented({ config, vitest }: Project): string | undefined {
  if (config.browser.enabled) return undefined
  if (read(config.experimental, 'viteModuleRunner') === false)
    return 'without viteModuleRunner no code passes through the plugin, so the guard uses the debugger.'
  if (countsLines(vitest))
    return 'the guard uses the debugger in this run, because instrumented code would change the figures of V8 coverage in Vitest 3. With coverage.experimentalAstAwareRemapping, it need not.'
  return undefined
}

const listsEntry = ({ config }: Project): boolean => config.setupFiles.some(file => GUARD_ENTRY.test(file))

function addSetupFile(
  project: Project,
  options: PluginOptions,
  crashSource: CrashSource,
  entry = 'vitest-guard',
): void {
  const setupFile = `${DIST}/${entry}.mjs`
  const { config } = project
  const isOfCommand = OF_COMMAND in options && !listsEntry(project)
  // It comes first, so that it sees the fixtures that the project's own setup files define.
  if (!config.setupFiles.includes(setupFile)) config.setupFiles = [setupFile, ...config.setupFiles]
  const { exclude, ...settings } = options
  const { strict = false, baseline } = commandRun() ?? {}
  function provide(): void {
    const provided: Provided = {
      options: strict ? { ...settings, strict } : settings,
      exclusions: exclusionsOf(exclude),
      crashSource,
      baseline: loadBaselineIndex(config.root),
      holdsAll: baseline === 'update',
      isOfCommand,
      isDebugging: debuglog('expect-no-throw').enabled,
    }
    project.provide(PROVIDED_KEY as never, provided as never)
  }
  provide()
  // In watch mode, the baseline may have changed.
  project.vitest.onTestsRerun(provide)
}

/** Guards a project that has the plugin. Returns whether its code is to be instrumented. */
export function guardWithPlugin(project: Project, options: PluginOptions): boolean {
  const { vitest, config } = project
  // The guard would distort the times, so benchmarks get only the matchers.
  if (runsBenchmarks(vitest)) {
    addSetupFile(project, options, 'none', 'vitest')
    return false
  }
  if (config.browser.enabled && OTHER_ENGINES.test(config.browser.name ?? ''))
    sayOnce(
      vitest,
      'crashes are not recognised in Firefox and WebKit, so there the guard sees only unhandled exceptions.',
    )
  const obstacle = whyNotInstrumented(project)
  if (obstacle && options.crashes !== false) sayOnce(vitest, obstacle)
  // A project that lists the guard entry keeps what the debugger sees for it.
  const hasEntry = !config.browser.enabled && listsEntry(project)
  addSetupFile(project, options, obstacle ? 'inspector' : hasEntry ? 'both' : 'plugin')
  return !obstacle
}

export const namesOf = (projects: Project[]): string =>
  `${projects.length === 1 ? 'the project' : 'the projects'} ${projects.map(({ name, config }) => `"${name || config.root}"`).join(', ')}`

/** Guards the projects that the root's plugin could not get into, such as those with a config file of their own. */
export function guardWithoutPlugin(vitest: Vitest, options: PluginOptions): void {
  const projects = vitest.projects.filter(project => !pluginOf(project.vite.config))
  if (runsBenchmarks(vitest))
    return projects.forEach(project => addSetupFile(project, options, 'none', 'vitest'))
  const inBrowser = projects.filter(({ config }) => config.browser.enabled)
  const inNode = projects.filter(({ config }) => !config.browser.enabled)
  for (const project of inBrowser) addSetupFile(project, options, 'none')
  for (const project of inNode) addSetupFile(project, options, 'inspector')
  if (options.crashes === false) return

  const fix = "The root's plugin cannot get in there, so add guard() to the plugins of each."
  if (inNode.length > 0) sayOnce(vitest, `the guard uses the slower debugger in ${namesOf(inNode)}. ${fix}`)
  if (inBrowser.length > 0)
    sayOnce(
      vitest,
      `the guard sees no crashes in ${namesOf(inBrowser)}, but only unhandled exceptions. ${fix}`,
    )
}

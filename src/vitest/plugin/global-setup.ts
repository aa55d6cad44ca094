// This runs once all projects are known, however they were declared or injected, and its teardown after the tests.
import { sendUnguardedConfigs } from '../../command/vitest/unguarded-configs'
import { guardWithoutPlugin, runsBenchmarks } from './guard-project'
import { reportUnguardedFiles } from './unguarded-files'
import { pluginOf, type Project } from './vitest-api'

export default function guardAllProjects(project: Project): (() => void) | undefined {
  const { vitest } = project
  const plugin = pluginOf(project.vite.config)
  if (!plugin) return undefined
  const isRoot = project.isRootProject()
  if (isRoot) {
    guardWithoutPlugin(vitest, plugin.options)
    sendUnguardedConfigs(vitest)
  }

  // A project inherits this setup from the root, which then speaks for it.
  const isLeftToRoot = !isRoot && pluginOf(vitest.getRootProject().vite.config) !== undefined
  if (isLeftToRoot || runsBenchmarks(vitest)) return undefined
  return () => reportUnguardedFiles(vitest, isRoot ? vitest.projects : [project])
}

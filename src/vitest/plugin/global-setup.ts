// A plugin at the root cannot get into a project that has a config file of its own. Rather than leave such a
// project unguarded, this global setup gives it the setup line.
import type { SettingOptions } from '../../guard/policy/settings'
import { addSetupFile, PLUGIN_NAME, type Project } from './projects'

interface ServedProject extends Project {
  vite: { config: { plugins: readonly { name: string; api?: { options: SettingOptions } }[] } }
  vitest: { projects: ServedProject[] }
}

const pluginOf = ({ vite }: ServedProject) => vite.config.plugins.findLast(({ name }) => name === PLUGIN_NAME)

export default function guardOtherProjects(root: ServedProject): void {
  const options = pluginOf(root)?.api?.options ?? {}
  for (const project of root.vitest.projects) if (!pluginOf(project)) addSetupFile(project, options, false)
}

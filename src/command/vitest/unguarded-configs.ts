import { read } from '../../core/base/values'
import { pluginOf, type Project, type Vitest } from '../../vitest/plugin/vitest-api'
import { PROVIDED_KEY } from '../../vitest/provided'
import { ownCommand } from '../channel'
import { sendMessage } from '../messages'

const pathOf = (project: Project): string | null => project.vite.config.configFile || null

/** Tells the command which configs would need the plugin without it. Call it once every project is guarded. */
export function sendUnguardedConfigs(vitest: Vitest): void {
  const command = ownCommand()
  if (!command) return
  const ofRoot = pathOf(vitest.getRootProject())
  const paths = vitest.projects
    .filter(project => read(read(project.getProvidedContext(), PROVIDED_KEY), 'isOfCommand') === true)
    // Where the command's plugin has got in, the root's would too.
    .map(project => (pluginOf(project.vite.config) ? ofRoot : (pathOf(project) ?? ofRoot)))
  sendMessage(command.folder, 'unguarded', [...new Set(paths)])
}

import { commandRun } from '../../command/channel'
import { builtin } from '../../core/base/node'
import { importRunner, type RunnerClass } from './runner'

const url = builtin('url', 'pathToFileURL')

/** npx may run the command from its own cache, where Vitest cannot be imported by name. */
export async function importRunnerOfCommand(): Promise<RunnerClass | undefined> {
  const folder = commandRun()?.runnerFolder
  return folder && url ? importRunner(url.pathToFileURL(`${folder}/dist/runners.js`).href) : undefined
}

// What the command tells the runner that it starts, and how Jest's workers answer a reporter: by the environment.
import { nodeProcess } from '../core/base/node'

export const COMMAND_VARIABLE = 'EXPECT_NO_THROW_COMMAND'
/** It names a folder, in which each guarded file of Jest leaves its outcome. */
export const OUTCOMES_VARIABLE = 'EXPECT_NO_THROW_OUTCOMES'

export interface CommandRun {
  /** The command's process. */
  pid: number
  /** A temporary folder for what the runner has to tell the command. */
  folder: string
  strict: boolean
  /** What the command is going to do with the baseline. */
  baseline: 'update' | 'prune' | undefined
  /** The config and the projects that the runner's arguments have named. */
  config?: string | undefined
  projects?: string[] | undefined
  /** The folder of the runner's package, and the root that it is to run in. */
  runnerFolder: string
  root: string
}

/** Nothing unless the command has started this run. */
export function commandRun(): CommandRun | undefined {
  const text = nodeProcess?.env[COMMAND_VARIABLE]
  return text ? (JSON.parse(text) as CommandRun) : undefined
}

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
  /** The folder of the runner's package. */
  runnerFolder: string
}

/** Nothing unless the command has started this run. */
export function commandRun(): CommandRun | undefined {
  const text = nodeProcess?.env[COMMAND_VARIABLE]
  return text ? (JSON.parse(text) as CommandRun) : undefined
}

/** For the scripts with which the command starts a runner. */
export function requireCommandRun(): CommandRun {
  const command = commandRun()
  if (!command) throw new Error('This script is only for the command expect-no-throw.')
  return command
}

/** The command, if it has started this very process. A test may start another run, which inherits the environment. */
export function ownCommand(): CommandRun | undefined {
  const command = commandRun()
  return command?.pid === nodeProcess?.ppid ? command : undefined
}

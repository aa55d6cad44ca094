// What the runner's process leaves for the command, as files in its temporary folder.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { FileRun } from '../baseline/review'
import { attempt } from '../core/base/values'

/** What the project's own config lacks. */
export interface ConfigFacts {
  /** The root config, in which reporters belong. It is missing if there is no config file. */
  path: string | undefined
  hasReporter: boolean
  /** Whether it lists any reporters, which then take the place of the default one. */
  hasReporters: boolean
  /** Each config that has projects without the guard. It is `null` for a project that has no config file. */
  unguarded: (string | null)[]
  /** In Jest: the setup files that the root config lists, and whether it has projects. */
  setupFiles?: string[] | undefined
  hasProjects?: boolean
}

export interface RunRecord {
  root: string
  summary: string
  stream: 'stdout' | 'stderr'
  isInterrupted: boolean
  runs: FileRun[]
  /** Why the guard could not run in some project. */
  obstacles: string[]
}

interface Messages {
  config: Omit<ConfigFacts, 'unguarded'>
  /** In Vitest, this part of the facts is known later than the rest. */
  unguarded: ConfigFacts['unguarded']
  run: RunRecord
}

export function sendMessage<Name extends keyof Messages>(
  folder: string,
  name: Name,
  message: Messages[Name],
): void {
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(message))
}

export function receiveMessage<Name extends keyof Messages>(
  folder: string,
  name: Name,
): Messages[Name] | undefined {
  const path = join(folder, `${name}.json`)
  // A runner that was killed may have left half a file.
  return existsSync(path)
    ? attempt(() => JSON.parse(readFileSync(path, 'utf8')) as Messages[Name])
    : undefined
}

export function receiveFacts(folder: string): ConfigFacts | undefined {
  const config = receiveMessage(folder, 'config')
  return config && { ...config, unguarded: receiveMessage(folder, 'unguarded') ?? [] }
}

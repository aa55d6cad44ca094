// What the runner's process leaves for the command, as files in its temporary folder.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { FileRun } from '../baseline/review'
import { attempt } from '../core/base/values'

/** What our config has found in the project's. */
export interface ConfigFacts {
  /** It is missing if the project has no config file. */
  path: string | undefined
  hasGuard: boolean
  /** In Jest: the setup files that it lists, and whether it has projects. */
  setupFiles?: string[]
  hasProjects?: boolean
}

export interface RunRecord {
  root: string
  summary: string
  stream: 'stdout' | 'stderr'
  isInterrupted: boolean
  runs: FileRun[]
}

interface Messages {
  config: ConfigFacts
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

// Collects what the guard of each file leaves in a folder. Workers learn of that from the environment.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { FileOutcome } from '../../baseline/entry'
import { commandRun, OUTCOMES_VARIABLE } from '../../command/channel'
import { shared } from '../../core/base/shared'
import { attempt } from '../../core/base/values'

/** All reporters of a process share one folder, which goes when the process does. */
function folder(): string {
  return shared('outcomes-folder', () => {
    const path = mkdtempSync(join(commandRun()?.folder ?? tmpdir(), 'no-throw-'))
    process.once('exit', () => rmSync(path, { recursive: true, force: true }))
    return path
  })
}

const filesInFolder = (): string[] => readdirSync(folder()).map(name => join(folder(), name))

/** Call it before the workers of a run start. Without a place for temporary files, no file counts as watched. */
export function listenForOutcomes(): void {
  attempt(() => {
    for (const path of filesInFolder()) rmSync(path)
    process.env[OUTCOMES_VARIABLE] = folder()
  })
}

export function readOutcomes(): [path: string, outcome: FileOutcome][] {
  const lines = attempt(() => filesInFolder().flatMap(path => readFileSync(path, 'utf8').split('\n'))) ?? []
  // A worker that was killed may have left half a line.
  return lines.flatMap(line => attempt(() => [JSON.parse(line) as [string, FileOutcome]]) ?? [])
}

// Jest passes nothing of a test file on to a reporter but its results, so the outcome goes through a file.
import type { FileOutcome } from '../../baseline/entry'
import { OUTCOMES_VARIABLE } from '../../command/channel'
import { JSON } from '../../core/base/intrinsics'
import { builtin, nodeProcess } from '../../core/base/node'
import { attempt } from '../../core/base/values'

const fs = builtin('fs', 'appendFileSync')
const threadId = builtin('worker_threads', 'threadId')?.threadId
// It is read as the module loads, since a test may replace the environment.
const folder = nodeProcess?.env[OUTCOMES_VARIABLE]

/** Does nothing unless our reporter is listening. If it fails, the summary counts the file as not watched. */
export function sendOutcome(path: string, outcome: FileOutcome): void {
  if (!folder) return
  attempt(() =>
    fs?.appendFileSync(`${folder}/${nodeProcess?.pid}-${threadId}`, `${JSON.stringify([path, outcome])}\n`),
  )
}

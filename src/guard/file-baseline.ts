import { type BaselineEntry, textKey } from '../baseline/entry'
import type { BaselineIndex } from '../baseline/files'
import { NoThrowUsageError } from '../core/base/errors'
import { withFrames } from '../core/base/frames'
import { JSON } from '../core/base/intrinsics'
import { relativePath } from '../core/base/paths'
import { readString } from '../core/base/values'
import { FileBaseline } from './policy/baseline'

/** The baseline of one test file. If the project's baseline cannot be read, it holds nothing, and `error` says why. */
export function baselineOf(
  index: BaselineIndex | undefined,
  { filePath, root, tests }: { filePath: string; root: string; tests: string[] },
  holdsAll: boolean,
): { baseline: FileBaseline; error?: Error | undefined } {
  const readable = index && 'byFile' in index ? index : undefined
  const entriesOf = (file: string): BaselineEntry[] =>
    JSON.parse(readString(readable?.byFile, file) ?? '[]') as BaselineEntry[]
  const entries = readable ? entriesOf(textKey(relativePath(readable.folder, filePath))) : []
  const ofGoneFiles = (): BaselineEntry[] => readable?.goneFiles.flatMap(entriesOf) ?? []
  const baseline = new FileBaseline({ root, entries, tests, ofGoneFiles, holdsAll })
  const error = index && 'problem' in index ? withFrames(new NoThrowUsageError(index.problem), []) : undefined
  return { baseline, error }
}

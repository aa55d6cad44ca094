import type { BaselineEntry } from '../baseline/entry'
import type { BaselineIndex } from '../baseline/files'
import { entriesOfFile, entriesOfGoneFiles } from '../baseline/packed'
import { NoThrowUsageError } from '../core/base/errors'
import { withFrames } from '../core/base/frames'
import { relativePath } from '../core/base/paths'
import { FileBaseline } from './policy/baseline'

/** The baseline of one test file. If the project's baseline cannot be read, it holds nothing, and `error` says why. */
export function baselineOf(
  index: BaselineIndex | undefined,
  { filePath, root, tests }: { filePath: string; root: string; tests: string[] },
  holdsAll: boolean,
): { baseline: FileBaseline; error?: Error | undefined } {
  const readable = index && 'entries' in index ? index : undefined
  const entries = readable ? entriesOfFile(readable.entries, relativePath(readable.folder, filePath)) : []
  const ofGoneFiles = (): BaselineEntry[] => (readable ? entriesOfGoneFiles(readable.entries) : [])
  const baseline = new FileBaseline({ root, entries, tests, ofGoneFiles, holdsAll })
  const error = index && 'problem' in index ? withFrames(new NoThrowUsageError(index.problem), []) : undefined
  return { baseline, error }
}

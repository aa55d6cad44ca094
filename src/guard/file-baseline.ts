import { textKey } from '../baseline/entry'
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
  { filePath, root }: { filePath: string; root: string },
  holdsAll: boolean,
): { baseline: FileBaseline; error?: Error | undefined } {
  const text =
    index && 'byFile' in index
      ? readString(index.byFile, textKey(relativePath(index.folder, filePath)))
      : undefined
  const baseline = new FileBaseline(root, new Set(JSON.parse(text ?? '[]') as string[]), holdsAll)
  const error = index && 'problem' in index ? withFrames(new NoThrowUsageError(index.problem), []) : undefined
  return { baseline, error }
}

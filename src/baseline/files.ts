// Finds and reads the baseline on the disk. This also runs beside the tests, which may mock Node's modules.
import { NoThrowUsageError } from '../core/base/errors'
import { groupBy } from '../core/base/group-by'
import { builtin, shortPath, threadGlobal } from '../core/base/node'
import { sharedInThread } from '../core/base/shared'
import { BASELINE_FILE, entryKey, textKey } from './entry'
import { type Baseline, parseBaseline } from './format'

const fs = builtin('fs', 'existsSync', 'readFileSync', 'statSync')
const paths = builtin('path', 'dirname', 'join', 'resolve')

/** The folders in which the baseline of a project may be: its root, and those above it within its repository. */
export function foldersFor(root: string): string[] {
  if (!fs || !paths) return []
  const folder = paths.resolve(root)
  const parent = paths.dirname(folder)
  const isTop = parent === folder || fs.existsSync(paths.join(folder, '.git'))
  return isTop ? [folder] : [folder, ...foldersFor(parent)]
}

/** The path of the nearest baseline, if there is one. */
export const findBaseline = (root: string): string | undefined =>
  foldersFor(root)
    .map(folder => paths?.join(folder, BASELINE_FILE) ?? '')
    .find(path => fs?.existsSync(path))

/** Windows PowerShell saves text as UTF-16. */
function decode(bytes: Buffer): string {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE() : 0
  const isUtf16 = mark === 0xfffe || mark === 0xfeff
  return (mark === 0xfeff ? bytes.swap16() : bytes)
    .toString(isUtf16 ? 'utf16le' : 'utf8')
    .replace(/^\uFEFF/, '')
}

/** Throws a usage error that names the file and what is wrong with it. */
export function readBaseline(path: string): Baseline {
  try {
    return parseBaseline(fs ? decode(fs.readFileSync(path)) : '')
  } catch (cause) {
    throw new NoThrowUsageError(`The baseline ${shortPath(path)} cannot be read. ${(cause as Error).message}`)
  }
}

/** A baseline as a worker needs it. The entries of each file are one text, which is quick to send and to keep. */
export type BaselineIndex = { folder: string; byFile: Record<string, string> } | { problem: string }

function indexOf(path: string): BaselineIndex {
  try {
    const groups = [...groupBy(readBaseline(path).entries, ({ file }) => textKey(file))]
    const byFile = Object.fromEntries(
      groups.map(([file, entries]) => [file, JSON.stringify(entries.map(entryKey))]),
    )
    return { folder: paths?.dirname(path) ?? '', byFile }
  } catch (error) {
    return { problem: (error as Error).message }
  }
}

// Jest runs many files in one worker. Nothing of a file's sandbox may stay here.
const cache = sharedInThread<{ stamp: string; index: BaselineIndex }>('baseline')

/** Nothing if the project has no baseline. */
export function loadBaselineIndex(root: string): BaselineIndex | undefined {
  const path = findBaseline(root)
  if (!path) return undefined
  const { mtimeMs, size } = fs?.statSync(path) ?? {}
  const stamp = `${path} ${mtimeMs} ${size}`
  if (cache.stamp !== stamp) {
    const index = indexOf(path)
    const thread = threadGlobal()
    cache.index = thread === globalThis ? index : (thread.JSON.parse(JSON.stringify(index)) as BaselineIndex)
    cache.stamp = stamp
  }
  return cache.index
}

// Finds and reads the baseline on the disk. This also runs beside the tests, which may mock Node's modules.
import { commandRun } from '../command/channel'
import { NoThrowUsageError } from '../core/base/errors'
import { builtin, shortPath, threadGlobal } from '../core/base/node'
import { shared, sharedInThread } from '../core/base/shared'
import { attempt } from '../core/base/values'
import { BASELINE_FILE } from './entry'
import { type Baseline, parseBaseline, parseConflict } from './format'
import { type PackedEntries, packEntries } from './packed'

const fs = builtin('fs', 'existsSync', 'readFileSync', 'statSync')
const util = builtin('util', 'TextDecoder')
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

// Windows PowerShell saves text as UTF-16, and such a baseline has to go on opening.
const ENCODINGS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' }

function decode(bytes: Buffer): string {
  const encoding = ENCODINGS[bytes.toString('hex', 0, 2)]
  const text = attempt(() => util && new util.TextDecoder(encoding, { fatal: true }).decode(bytes))
  if (text === undefined) throw new Error('It is not UTF-8. Save it with that encoding.')
  return text
}

// Vitest's plugin and reporter each read the baseline, in one process.
const parsed = shared<{ last?: { text: string; baseline: Baseline } }>('parsed baseline', () => ({}))

function parseOnce(text: string): Baseline {
  if (parsed.last?.text !== text) parsed.last = { text, baseline: parseBaseline(text) }
  return parsed.last.baseline
}

/**
 * Throws a usage error that names the file and what is wrong with it. A conflict is such a fault, unless the
 * caller is about to write the file anew, and so `resolvesConflict`.
 */
export function readBaseline(path: string, resolvesConflict = false): Baseline {
  try {
    const text = fs ? decode(fs.readFileSync(path)) : ''
    return (resolvesConflict && parseConflict(text)) || parseOnce(text)
  } catch (cause) {
    throw new NoThrowUsageError(`The baseline ${shortPath(path)} cannot be read. ${(cause as Error).message}`)
  }
}

/** A baseline as a worker needs it. */
export type BaselineIndex = { folder: string; entries: PackedEntries } | { problem: string }

function indexOf(path: string): BaselineIndex {
  try {
    const { entries } = readBaseline(path, commandRun()?.baseline !== undefined)
    const folder = paths?.dirname(path) ?? ''
    return { folder, entries: packEntries(entries, file => !fs?.existsSync(`${folder}/${file}`)) }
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

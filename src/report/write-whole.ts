import { randomUUID } from 'node:crypto'
import {
  chmodSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'

/** Writes beside the file and renames, so that a reader finds the old file or the whole new one. */
export function writeWhole(path: string, text: string): void {
  const existing = statSync(path, { throwIfNoEntry: false })
  // A rename would replace a device or a pipe, such as /dev/stdout, rather than write to it.
  if (existing && !existing.isFile()) return writeFileSync(path, text)
  const target = existing ? realpathSync(path) : path
  const draft = join(dirname(target), `.${randomUUID()}.tmp`)
  mkdirSync(dirname(target), { recursive: true })
  try {
    writeFileSync(draft, text)
    if (existing) chmodSync(draft, existing.mode)
    renameSync(draft, target)
  } catch (cause) {
    // The reader knows nothing of the draft.
    const message = (cause as Error).message.replace(`'${draft}' -> `, '').replace(draft, path)
    throw new Error(message, { cause })
  } finally {
    if (existsSync(draft)) rmSync(draft)
  }
}

/** Overwrites a file in place and keeps its modification time, so that Jest's watch mode sees no change. */
export function writeUnnoticed(path: string, text: string): void {
  const existing = statSync(path, { throwIfNoEntry: false })
  if (!existing?.isFile()) return writeWhole(path, text)
  writeFileSync(path, text)
  utimesSync(path, existing.atime, existing.mtime)
}

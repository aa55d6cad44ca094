import { randomUUID } from 'node:crypto'
import {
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
export function writeWhole(path: string, text: string, { keepsTime = false } = {}): void {
  const existing = statSync(path, { throwIfNoEntry: false })
  // A rename would replace a device or a pipe, such as /dev/stdout, rather than write to it.
  if (existing && !existing.isFile()) return writeFileSync(path, text)
  const target = existing ? realpathSync(path) : path
  const draft = join(dirname(target), `.${randomUUID()}.tmp`)
  mkdirSync(dirname(target), { recursive: true })
  try {
    writeFileSync(draft, text)
    if (keepsTime && existing) utimesSync(draft, existing.atime, existing.mtime)
    renameSync(draft, target)
  } finally {
    if (existsSync(draft)) rmSync(draft)
  }
}

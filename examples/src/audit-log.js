import { appendFile } from 'node:fs/promises'

/** Returns at once, and writes in the background. */
export function audit(file, event) {
  appendFile(file, `${event}\n`)
}

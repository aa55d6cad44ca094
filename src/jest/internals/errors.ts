// The lists in which jest-circus keeps errors.
import { isVerdict } from '../../core/base/errors'
import { framesOf, withFrames } from '../../core/base/frames'
import { Array } from '../../core/base/intrinsics'
import { readString } from '../../core/base/values'
import { withNote } from '../../core/verdict/with-note'

/** An entry in one of Jest's lists of errors may be a pair of the error and its test's call site. */
export const errorOf = (entry: unknown): unknown => (Array.isArray(entry) ? entry[0] : entry)

/** Whether this is Jest's error that a `test.failing` has passed. */
export const isUnexpectedPass = (entry: unknown): boolean =>
  readString(errorOf(entry), 'message')?.startsWith('Failing test passed') === true

/** Replaces each error in one of Jest's lists. */
export function replaceErrors(errors: unknown[], replace: (error: unknown) => unknown): void {
  for (const [index, entry] of errors.entries()) {
    errors[index] = Array.isArray(entry)
      ? [replace(entry[0]), ...(entry as unknown[]).slice(1)]
      : replace(entry)
  }
}

/** An entry with a note on its error. A timeout is a text, which Jest prints with the stack of the test's call. */
export function entryWithNote(entry: unknown, note: string): unknown {
  const [error, site] = Array.isArray(entry) ? (entry as unknown[]) : [entry]
  if (isVerdict(error)) return entry
  if (typeof error !== 'string') return site ? [withNote(error, note), site] : withNote(error, note)
  return [withFrames(new Error(`thrown: "${error}"\n\n${note}\n`), framesOf(site)), site]
}

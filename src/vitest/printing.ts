import { Object } from '../core/base/intrinsics'
import { patch } from '../core/base/patch'
import { attempt, isObject, read } from '../core/base/values'
import { throwingLocation } from '../core/verdict/throwing-line'
import { codeFrameAt } from './code-frame'
import { QUIET_FIELD } from './internals/quiet-field'

// On its way to the printer, Vitest overwrites these in an error and in each of its causes.
const OVERWRITTEN = ['cause', 'actual', 'expected', 'diff']

// Vitest fills in a cause that is missing, and prints any that is not. This one goes missing as it is serialized.
const NO_CAUSE = { toJSON: () => undefined }

/** Returns a function that puts those fields back as they are now. */
function rememberFields(verdict: Error): () => void {
  const saved = new Map<object, PropertyDescriptorMap | undefined>()
  for (let link: unknown = verdict; isObject(link) && !saved.has(link); link = read(link, 'cause')) {
    saved.set(link, attempt(Object.getOwnPropertyDescriptors.bind(null, link)))
  }
  return () => {
    for (const [error, fields] of saved)
      for (const key of OVERWRITTEN)
        if (fields?.[key]) patch("Vitest: the fields of a verdict's cause", error, key, fields[key])
  }
}

/**
 * Vitest prints what an error's `toJSON` returns. The verdict describes its cause already, so that
 * is left out, and the source of the line that threw is added.
 */
export function prepareForPrinting(verdict: Error): void {
  const restoreFields = rememberFields(verdict)
  function toJSON(): object {
    restoreFields()
    const { message, stack } = verdict
    const location = throwingLocation(verdict)
    const { thrownSummary, ...fields } = verdict as Error & { thrownSummary?: object }
    return {
      ...fields,
      [QUIET_FIELD]: thrownSummary,
      message,
      stack,
      cause: NO_CAUSE,
      codeFrame: location && codeFrameAt(location),
    }
  }
  Object.defineProperty(verdict, 'toJSON', { value: toJSON, writable: true, configurable: true })
}

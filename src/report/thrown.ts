import { isVerdictName } from '../core/base/verdict-name'
import { fieldsOf } from './assertions'
import type { EntryError } from './entry'

/**
 * The exception behind a verdict. `summary` is the verdict's own field. Jest hands over the errors outside a test
 * as text alone, so there the verdict's row is read.
 */
export function thrownBehind(name: string, message: string, summary: unknown): EntryError['thrown'] {
  if (!isVerdictName(name)) return undefined
  const fields = fieldsOf(summary ?? {})
  if (typeof fields.name === 'string' && typeof fields.message === 'string')
    return { name: fields.name, message: fields.message }
  const [, title, text = ''] = /^ +Thrown: +([\w$]+)(?: \[.*?\])?(?:: (.*))?$/m.exec(message) ?? []
  return title === undefined ? undefined : { name: title, message: text }
}

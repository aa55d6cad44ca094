import { isObject } from '../base/values'
import { describeThrown } from './describe'

const MAX_OBJECTS = 100_000
const MAX_CAUSES = 1000

/** Reads what the runners' printers read, and throws where they would. */
function walkCauses(thrown: unknown): void {
  let link = thrown
  for (let count = 0; isObject(link); count++) {
    if (count === MAX_CAUSES) throw new RangeError('The causes have no end.')
    Object.getPrototypeOf(link)
    for (const key of ['name', 'message', 'stack']) Reflect.get(link, key)
    link = Reflect.get(link, 'cause')
  }
}

// Printers do not look inside these.
const isOpaque = (value: object): boolean =>
  typeof value === 'function' || ArrayBuffer.isView(value) || 'toJSON' in value || 'nodeType' in value

/** Getters can make up new objects without end. */
function walkFields(thrown: unknown): void {
  const found = new Set([thrown])
  for (const value of found) {
    if (found.size > MAX_OBJECTS) throw new RangeError('The fields have no end.')
    try {
      if (isObject(value) && !isOpaque(value))
        for (const field of Object.values(value)) if (isObject(field)) found.add(field)
    } catch {
      // Printers cope with a field that cannot be read.
    }
  }
}

/**
 * Sets `cause`, as a plain property, to the very value thrown. A value that would crash or hang a
 * runner's printer, such as an error that is its own cause, is replaced by its description.
 */
export function attachCause(verdict: Error, thrown: unknown): void {
  let value = thrown
  try {
    walkCauses(thrown)
    walkFields(thrown)
  } catch {
    value = describeThrown(thrown, 400)
  }
  Object.defineProperty(verdict, 'cause', { value, writable: true, configurable: true })
}

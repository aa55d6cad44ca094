// Finds the Errors in what is handed to a logger. It runs no getter, since the program is still running.
import { Array, Object } from '../core/base/intrinsics'
import { attempt, inheritsFrom, isObject, readData } from '../core/base/values'

// `{ context: { results: [{ reason }] } }` is four levels deep. Much further down lies what a large object merely keeps.
const MAX_DEPTH = 5
const MAX_OBJECTS = 500
const MAX_FIELDS = 1000

/** jsdom reports an exception of the window inside an error of its own, whose form has changed between releases. */
function unwrapped(error: object): unknown {
  const type = readData(error, 'type')
  if (type === 'unhandled exception') return readData(error, 'detail')
  return type === 'unhandled-exception' ? readData(error, 'cause') : error
}

/** A node of the DOM leads to all that a framework keeps, and a buffer has a field for each byte. */
const isOpaque = (value: object): boolean =>
  typeof value === 'function' || ArrayBuffer.isView(value) || 'nodeType' in value

function partsOf(value: object): unknown[] {
  if (isOpaque(value)) return []
  const Class = [Map, Set].find(({ name }) => inheritsFrom(value, name))
  if (Class) return Array.from((Class.prototype.values as () => Iterable<unknown>).call(value))
  return Object.keys(value)
    .slice(0, MAX_FIELDS)
    .map(key => readData(value, key))
}

export function errorsIn(args: unknown[]): unknown[] {
  const seen = new Set<object>()
  const errors: unknown[] = []
  let level = args
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    const objects = [...new Set(level.filter(isObject))].filter(value => !seen.has(value))
    level = []
    for (const value of objects) {
      seen.add(value)
      if (inheritsFrom(value, 'Error')) errors.push(unwrapped(value))
      else if (seen.size <= MAX_OBJECTS)
        level.push(...(attempt(() => partsOf(value))?.slice(0, MAX_FIELDS) ?? []))
    }
  }
  return errors
}

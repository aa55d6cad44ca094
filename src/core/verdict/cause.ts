import { Object, Reflect } from '../base/intrinsics'
import { attempt, isObject, reachable } from '../base/values'
import { describeThrown } from './describe'

const MAX_OBJECTS = 100_000
const MAX_CAUSES = 1000

/** Reads what the runners' printers read, and throws where they would. */
function hasLastCause(thrown: unknown): boolean {
  let link = thrown
  for (let count = 0; isObject(link) && count < MAX_CAUSES; count++) {
    Object.getPrototypeOf(link)
    for (const key of ['name', 'message', 'stack']) Reflect.get(link, key)
    link = Reflect.get(link, 'cause')
  }
  return !isObject(link)
}

// Printers do not look inside these.
const isOpaque = (value: object): boolean =>
  typeof value === 'function' || ArrayBuffer.isView(value) || 'toJSON' in value || 'nodeType' in value

/** Getters can make up new objects without end. Printers cope with a field that cannot be read. */
const hasEndlessFields = (thrown: unknown): boolean =>
  reachable([thrown], MAX_OBJECTS, value => (isOpaque(value) ? [] : Object.values(value))).size > MAX_OBJECTS

/**
 * Sets `cause`, as a plain property, to the very value thrown. A value that would crash or hang a
 * runner's printer, such as an error that is its own cause, is replaced by its description.
 */
export function attachCause(verdict: Error, thrown: unknown): void {
  const isPrintable = attempt(() => hasLastCause(thrown)) && !hasEndlessFields(thrown)
  const value = isPrintable ? thrown : describeThrown(thrown, 400)
  Object.defineProperty(verdict, 'cause', { value, writable: true, configurable: true })
}

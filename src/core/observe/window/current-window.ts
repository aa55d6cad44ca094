import { isObject, read } from '../../base/values'

export interface WindowErrorEvent {
  error?: unknown
  message?: unknown
  defaultPrevented: boolean
  preventDefault(): void
}

export type ErrorListener = (event: WindowErrorEvent) => void

/** The `error` listeners of a window. */
export interface WindowErrors {
  add(listener: ErrorListener, capture: boolean): void
  remove(listener: ErrorListener, capture: boolean): void
}

// Read once: in Jest's sandbox every look at a global is slow.
const globals = globalThis
const byDocument = new WeakMap<object, WindowErrors | undefined>()

// The methods are taken once, so that a test's spy on addEventListener hears nothing of ours.
function errorsOf(document: object): WindowErrors | undefined {
  const view = read(document, 'defaultView')
  const [add, remove] = [read(view, 'addEventListener'), read(view, 'removeEventListener')]
  if (read(view, 'document') !== document || typeof add !== 'function' || typeof remove !== 'function')
    return undefined
  return {
    add: (listener, capture) => void add.call(view, 'error', listener, capture),
    remove: (listener, capture) => void remove.call(view, 'error', listener, capture),
  }
}

/** The window of the global `document`. Nothing outside a DOM, or where a test has stubbed it. */
export function currentWindow(): WindowErrors | undefined {
  const document = read(globals, 'document')
  if (!isObject(document)) return undefined
  if (!byDocument.has(document)) byDocument.set(document, errorsOf(document))
  return byDocument.get(document)
}

currentWindow()

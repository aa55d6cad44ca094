import { change } from '../../core/base/patch'
import { shared } from '../../core/base/shared'
import { isObject, read } from '../../core/base/values'

export interface WindowErrorEvent {
  error?: unknown
  message?: unknown
  defaultPrevented: boolean
  preventDefault(): void
}

type Listener = (event: WindowErrorEvent) => void

/** Adds an `error` listener to a window, and returns a function that removes it. */
export type Listen = (listener: Listener, how: { capture: boolean; isCounted: boolean }) => () => void

// This is read only once, because in Jest's sandbox every look at a global is slow.
const globals = globalThis
const seen = shared('documents', () => new WeakSet<object>())

/** The window of the global `document`, the first time that it is seen. Nothing where a test has stubbed it. */
export function newWindow(): Listen | undefined {
  const document = read(globals, 'document')
  if (!isObject(document) || seen.has(document)) return undefined
  seen.add(document)
  // The methods are taken once, so that a test's spy on addEventListener hears nothing of ours.
  const view = read(document, 'defaultView')
  const [add, remove] = [read(view, 'addEventListener'), read(view, 'removeEventListener')]
  if (read(view, 'document') !== document || typeof add !== 'function' || typeof remove !== 'function')
    return undefined
  return (listener, { capture, isCounted }) =>
    change('The listeners of the window', () => {
      let isOn = true
      add.call(view, 'error', listener, capture)
      // The runners count calls, so one that changes nothing evens out the count.
      if (!isCounted) remove.call(view, 'error', () => {})
      return () => {
        if (isOn && !isCounted) add.call(view, 'error', listener, capture)
        if (isOn) remove.call(view, 'error', listener, capture)
        isOn = false
      }
    })
}

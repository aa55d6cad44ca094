// The events of jest-circus, which a test file can hear from Jest 30 on.
import { patch } from '../../core/base/patch'
import { read } from '../../core/base/values'
import type { CircusTest } from './circus'

export interface CircusEvent {
  name: string
  promise: object
  test?: CircusTest
  hook?: { timeout?: number }
}

/** In Jest 29, the listener hears nothing. */
export function onCircusEvent(listener: (event: CircusEvent) => void): void {
  const handlers = read(globalThis, Symbol.for('EVENT_HANDLERS')) as object[] | undefined
  if (handlers)
    patch('Jest: the lists of hooks and event handlers', handlers, handlers.length, { value: listener })
}

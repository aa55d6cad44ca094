// An uncaught exception of a Worker is reported on that Worker, and then on the window, without the error itself.
import { NativeError } from '../../core/base/call-site'
import { Object, Reflect } from '../../core/base/intrinsics'
import { isBrowser } from '../../core/base/node'
import { NOTHING_TO_UNDO, patch, type Undo, undoAll, wrapCalls, wrapped } from '../../core/base/patch'
import { shared } from '../../core/base/shared'
import { isObject, read } from '../../core/base/values'
import type { WindowErrorEvent } from './current-window'

const state = shared<{ heard?: unknown }>('worker-errors', () => ({}))

/** Notes each exception that a listener on its Worker hears. Call it once, before the test file loads. */
export function watchWorkers(): Undo {
  const prototype = read(read(globalThis, 'Worker'), 'prototype')
  const add = read(prototype, 'addEventListener')
  if (!isObject(prototype) || typeof add !== 'function') return NOTHING_TO_UNDO
  const note = ({ message }: WindowErrorEvent): void => void (state.heard = message)
  const listen = (worker: unknown): unknown => Reflect.apply(add, worker, ['error', note, { capture: true }])

  const NAME = 'Worker.prototype.addEventListener, Worker.prototype.onerror'
  const undoAdd = wrapCalls(NAME, prototype, 'addEventListener', (call, args, worker) => {
    if (args[0] === 'error') listen(worker)
    return call(...args)
  })
  const onerror = Reflect.getOwnPropertyDescriptor(prototype, 'onerror')
  if (!onerror?.set) return undoAdd
  const set = wrapped(onerror.set, (call, args, worker) => {
    if (args[0]) listen(worker)
    return call(...args)
  })
  return undoAll([undoAdd, patch(NAME, prototype, 'onerror', { ...onerror, set })])
}

/** `throw null` has no error either, but its message says so. */
export const isOfWorker = ({ error, message }: WindowErrorEvent): boolean =>
  isBrowser && error === null && message !== 'Uncaught null'

/** An error in the words of a Worker's exception, or nothing if a listener on the Worker has heard that. */
export function unheardErrorOf(event: WindowErrorEvent): Error | undefined {
  const { heard } = state
  state.heard = undefined
  if (heard === event.message) return undefined
  const error = new NativeError(`${String(event.message)}, in a Worker`)
  const place = ['filename', 'lineno', 'colno'].map(key => String(read(event, key))).join(':')
  return Object.assign(error, { stack: `Error: ${error.message}\n    at ${place}` })
}

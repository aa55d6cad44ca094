// zone.js has promises of its own, and Angular's zone catches all exceptions. Neither reaches `process`.
import { NoThrowUsageError } from '../core/base/errors'
import { Array } from '../core/base/intrinsics'
import { NOTHING_TO_UNDO, patch, type Undo, undoAll, wrapCalls } from '../core/base/patch'
import { read } from '../core/base/values'
import { dispatch } from './dispatch'
import type { Route, Sighting } from './sighting'
import { currentOrigin } from './work/tracker'

interface Zone {
  __symbol__(name: string): string
  prototype: object
  [key: string]: unknown
}

const REJECTED_WITHOUT_HANDLER = 0
// A native `await` adds its handler in a native microtask. By then zone.js has given the rejection to Angular,
// whose fixture throws it again from a timer.
const NATIVE_AWAIT =
  'Your code handles this rejection, but zone.js cannot see a native await, so Angular reported it first. Have the mock throw in an async function, as in async () => { throw error }, or compile the tests to ES2016.'

function emit(exception: unknown, route: Route, details: Partial<Sighting>): void {
  dispatch({ exception, route, source: 'zone.js', origin: currentOrigin(), ...details })
}

/** Emits each rejection that zone.js calls unhandled, and each exception that an NgZone catches. */
export function watchZones(): Undo {
  const zone = read(globalThis, 'Zone') as Zone | undefined
  if (!zone || !('__zone_symbol__Promise' in globalThis)) return NOTHING_TO_UNDO
  const queue = read(read(globalThis, 'Promise'), zone.__symbol__('uncaughtPromiseErrors'))
  if (!Array.isArray(queue))
    throw new NoThrowUsageError(
      'The guard cannot find the list of rejections of zone.js, so they would be lost.',
    )

  // zone.js gives its hook only the exception. The promise is in the entry that it has just taken off this list.
  let entry: unknown
  const undoQueue = wrapCalls(
    'zone.js: its rejection hook and list',
    queue,
    'shift',
    shift => (entry = shift()),
  )

  const stateKey = zone.__symbol__('state')
  const isHandled = (promise: unknown): boolean => read(promise, stateKey) !== REJECTED_WITHOUT_HANDLER
  const hookName = zone.__symbol__('unhandledPromiseRejectionHandler')
  const earlierHook = zone[hookName]
  function onRejection(this: unknown, error: unknown): void {
    const promise = read(entry, 'promise')
    // Many rejections get a handler a moment later, which counts until the test ends.
    emit(read(entry, 'rejection'), 'unhandledRejection', { isCancelled: () => isHandled(promise) })
    if (typeof earlierHook === 'function') earlierHook.call(this, error)
  }
  const undoHook = patch('zone.js: its rejection hook and list', zone, hookName, { value: onRejection })

  const undoFork = wrapCalls('zone.js: Zone.prototype.fork', zone.prototype, 'fork', (fork, [spec]) => {
    if (!read(read(spec, 'properties'), 'isAngularZone')) return fork(spec)
    wrapCalls('zone.js: Zone.prototype.fork', spec as object, 'onHandleError', (handle, args) => {
      const exception = args[3]
      const isRejection = entry && (exception === entry || exception === read(entry, 'rejection'))
      const promise = read(entry, 'promise')
      const advice = (): string | undefined => (isHandled(promise) ? NATIVE_AWAIT : undefined)
      if (isRejection) emit(exception, 'unhandledRejection', { expectedBy: 'error handler', advice })
      else emit(exception, 'uncaughtException', { goesToRunningTest: !currentOrigin()?.test?.hasEnded })
      return handle(...args)
    })
    return fork(spec)
  })
  return undoAll([undoQueue, undoHook, undoFork])
}

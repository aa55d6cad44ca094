// zone.js has promises of its own, and Angular's zone catches all exceptions. Neither reaches `process`.
import { interceptCalls } from '../core/base/intercept'
import { read } from '../core/base/values'
import type { UncaughtEvent } from '../core/observe/work/uncaught'
import { usageError } from '../core/verdict/verdict'

interface Zone {
  __symbol__(name: string): string
  prototype: object
  [key: string]: unknown
}

const REJECTED_WITHOUT_HANDLER = 0

/**
 * Tells of each rejection that zone.js calls unhandled and each exception that an NgZone catches, until the
 * returned function is called. Many rejections get a handler a moment later, so ask `isHandled` when the test ends.
 */
export function followZones(
  onStray: (exception: unknown, route: UncaughtEvent, isHandled?: () => boolean) => void,
): () => void {
  const zone = read(globalThis, 'Zone') as Zone | undefined
  if (!zone || !('__zone_symbol__Promise' in globalThis)) return () => {}
  const queue = read(Promise, zone.__symbol__('uncaughtPromiseErrors'))
  if (!Array.isArray(queue))
    throw usageError('The guard cannot find the list of rejections of zone.js, so they would be lost.')

  // The hook gets only the exception. Its promise is in the entry that zone.js has just taken off this list.
  let entry: unknown
  const restoreQueue = interceptCalls(queue, 'shift', shift => (entry = shift()))
  const hookName = zone.__symbol__('unhandledPromiseRejectionHandler')
  const earlierHook = zone[hookName]
  zone[hookName] = function (this: unknown, error: unknown) {
    const promise = read(entry, 'promise')
    const isHandled = (): boolean => read(promise, zone.__symbol__('state')) !== REJECTED_WITHOUT_HANDLER
    onStray(read(entry, 'rejection'), 'unhandledRejection', isHandled)
    if (typeof earlierHook === 'function') earlierHook.call(this, error)
  }
  const restoreFork = interceptCalls(zone.prototype, 'fork', (fork, [spec]) => {
    if (!read(read(spec, 'properties'), 'isAngularZone')) return fork(spec)
    interceptCalls(spec as object, 'onHandleError', (handle, args) => {
      const isRejection = entry && (args[3] === entry || args[3] === read(entry, 'rejection'))
      if (!isRejection) onStray(args[3], 'uncaughtException')
      return handle(...args)
    })
    return fork(spec)
  })
  return () => {
    restoreQueue()
    restoreFork()
    zone[hookName] = earlierHook
  }
}

// zone.js has promises of its own, whose rejections never reach `process`.
import { interceptCalls } from '../core/base/intercept'
import { read } from '../core/base/values'
import { usageError } from '../core/verdict/verdict'

interface Zone {
  __symbol__(name: string): string
  [key: string]: unknown
}

const REJECTED_WITHOUT_HANDLER = 0

/**
 * Calls `onRejection` for each rejection that zone.js calls unhandled, until the returned function is
 * called. Many get a handler a moment later, so `isHandled` is to be asked when the test ends.
 */
export function followZoneRejections(
  onRejection: (exception: unknown, isHandled: () => boolean) => void,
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
    onRejection(read(entry, 'rejection'), isHandled)
    if (typeof earlierHook === 'function') earlierHook.call(this, error)
  }
  return () => {
    restoreQueue()
    zone[hookName] = earlierHook
  }
}

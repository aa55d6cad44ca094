// A fetch over a connection that is already open makes no async resource, and a connection stays
// busy for as long as a body is unread. So fetches are watched on undici's channels, not by sockets.
import { Object } from '../../../core/base/intrinsics'
import { shared } from '../../../core/base/shared'
import { isObject, read } from '../../../core/base/values'
import type { WorkState } from '../work'
import type { NodeApis } from './node-apis'

const { socketOf, answered, handlesOfFetches } = shared('fetches', () => ({
  socketOf: new WeakMap<object, unknown>(),
  answered: new WeakSet<object>(),
  handlesOfFetches: new WeakSet<object>(),
}))

interface Message {
  request: object
  socket?: unknown
}

function onSent({ request, socket }: Message): void {
  socketOf.set(request, socket)
  // A WebSocket's connection is work of its own.
  if (read(request, 'upgrade')) return
  const handle = read(socket, '_handle')
  for (const layer of [handle, read(handle, '_parent')]) if (isObject(layer)) handlesOfFetches.add(layer)
}

/** Calls `onRequest` for each new request, until the returned function is called. */
export function watchFetches(node: NodeApis, onRequest: (request: object) => void): () => void {
  const listeners = Object.entries({
    'undici:request:create': ({ request }: Message) => onRequest(request),
    'undici:client:sendHeaders': onSent,
    'undici:request:headers': ({ request }: Message) => void answered.add(request),
  }) as [channel: string, listener: (message: unknown) => void][]
  for (const [channel, listener] of listeners) node.subscribe(channel, listener)
  return () => listeners.forEach(([channel, listener]) => node.unsubscribe(channel, listener))
}

export const servesFetch = (handle: object): boolean => handlesOfFetches.has(handle)

export function stateOfFetch(request: object): WorkState {
  if (['completed', 'aborted', 'upgrade'].some(state => read(request, state))) return 'ended'
  if (!answered.has(request)) return 'running'
  const bodyPilesUp = Number(read(socketOf.get(request), 'readableLength')) > 0
  return bodyPilesUp ? 'idle' : 'waiting'
}

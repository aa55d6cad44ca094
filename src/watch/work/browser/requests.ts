// A browser's requests and imports, as work of whoever has started them.
import { Reflect } from '../../../core/base/intrinsics'
import { wrapCalls } from '../../../core/base/patch'
import { isMock, isObject, isThenable, read } from '../../../core/base/values'
import type { Origin } from '../origin'
import type { SettleHandlers } from '../work'
import type { Owners } from './owners'

const BODY_READERS = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text']
const PATCH = 'fetch, the readers of Response.prototype, XMLHttpRequest.prototype.send'

/** Notes work that is under way, and returns the function that ends it. */
function begin(owners: Owners, origin: Origin, description: string): () => void {
  let hasAnswered = false
  owners.addWork(origin, 'FETCH', site => ({
    type: 'FETCH',
    site,
    recurs: origin.recurs,
    get hasAnswered() {
      return hasAnswered
    },
    get state() {
      return hasAnswered ? 'ended' : 'running'
    },
    isDueBy: () => true,
    describe: () => description,
    cancel() {},
  }))
  return () => void (hasAnswered = true)
}

/** The two handlers for a promise of work that begins now. They pass its outcome on, so a rejection stays unhandled. */
export function handlersFor(owners: Owners, description: string): SettleHandlers {
  const origin = owners.starter
  const end = begin(owners, origin, description)
  return [
    value => {
      end()
      return value
    },
    reason => {
      end()
      owners.noteRejection(origin, reason)
      throw reason
    },
  ]
}

function wrapPromised(owners: Owners, holder: unknown, key: string, description: string): void {
  if (!isObject(holder) || isMock(read(holder, key))) return
  wrapCalls(PATCH, holder, key, (call, args) => {
    const result = call(...args)
    return isThenable(result) ? result.then(...handlersFor(owners, description)) : result
  })
}

export function wrapRequests(owners: Owners): void {
  const prototypeOfGlobal = (name: string): unknown => read(read(globalThis, name), 'prototype')
  wrapPromised(owners, globalThis, 'fetch', 'a fetch request')
  for (const key of BODY_READERS)
    wrapPromised(owners, prototypeOfGlobal('Response'), key, 'the body of a response')

  const prototype = prototypeOfGlobal('XMLHttpRequest')
  const listen = read(prototype, 'addEventListener')
  if (!isObject(prototype) || typeof listen !== 'function') return
  wrapCalls(PATCH, prototype, 'send', (send, args, request) => {
    send(...args)
    // A synchronous request is done by now.
    if (read(request, 'readyState') !== read(prototype, 'OPENED')) return
    Reflect.apply(listen, request, [
      'loadend',
      begin(owners, owners.starter, 'an XMLHttpRequest'),
      { once: true },
    ])
  })
}

import { prototypeOf, read } from '../../base/values'
import { servesFetch, stateOfFetch } from './fetches'
import type { Work, WorkState } from './work'

/** The parts of Node's timers, requests and handles that tell their state. */
interface Handle {
  _destroyed?: boolean
  fd?: number
  hasRef?(): boolean
  getAsyncId?(): number
}

const REQUEST =
  /^(?:FSREQ|FILEHANDLECLOSEREQ|GET\w+REQWRAP|QUERYWRAP|\w+CONNECTWRAP|WRITEWRAP|SHUTDOWNWRAP|UDPSENDWRAP)/
const CRYPTO_JOB = /^(?!HTTP)[A-Z2]+REQUEST$/

// An HTTP agent wraps a socket that it reuses.
const handleOf = (resource: object): Handle => read(resource, 'handle') ?? resource

export const canBeWork = (type: string, resource: object): boolean =>
  // The type of Node's own resources is in capitals. Their methods are not all there at first.
  'hasRef' in resource || /^[A-Z\d_]+$/.test(type)

/** When a timer fires next, on Node's clock. NaN for anything else. */
const dueTime = (timer: object): number =>
  Number(read(timer, '_idleStart')) + Number(read(timer, '_idleTimeout'))

/** Whether `work` is under way, or is a timer that fires no later than `deadline` does. */
export const isDueBy = ({ resource }: Work, deadline: object): boolean =>
  !(dueTime(resource) > dueTime(deadline))

// A zlib handle keeps its input while it works, and also after an error, which destroys its stream.
function isCompressing(handle: object): boolean {
  const owners = Object.getOwnPropertySymbols(handle).map(key => read(handle, key))
  return Boolean(read(handle, 'buffer')) && !owners.some(owner => read(owner, 'destroyed') === true)
}

// The sync crypto calls make a job too, and it lingers until it is collected.
const isAsyncCrypto = ({ resource, site }: Work): boolean =>
  typeof read(resource, 'ondone') === 'function' || site?.stack?.includes('SubtleCrypto.') === true

// It has no address. The prototype is asked, because nock gives the handle a method that makes one up.
function isUnopenedSocket(handle: object): boolean {
  const getAddress = read(prototypeOf(handle), 'getsockname')
  return typeof getAddress === 'function' && getAddress.call(handle, {}) !== 0
}

function stateOfHandle(handle: Handle): WorkState {
  if (typeof handle.hasRef !== 'function') return 'ended'
  // The first console.log opens stdout, and it stays open.
  if (!handle.hasRef() || handle.fd === 1 || handle.fd === 2 || servesFetch(handle)) return 'idle'
  return isUnopenedSocket(handle) ? 'idle' : 'running'
}

export function stateOf(work: Work): WorkState {
  const { type, resource } = work
  if ((resource as Handle)._destroyed) return 'ended'
  if (type === 'FETCH') return stateOfFetch(resource)
  const handle = type === 'ZLIB' ? (resource as Handle) : handleOf(resource)
  // Node frees the native half of a resource when it is done with it.
  if (handle.getAsyncId?.() === -1) return 'ended'
  // To read a Blob from a file, Node makes a request without a callback, and keeps it for the next read.
  if (type === 'FSREQCALLBACK' && !read(resource, 'oncomplete')) return 'ended'
  if (REQUEST.test(type)) return 'running'
  if (CRYPTO_JOB.test(type)) return isAsyncCrypto(work) ? 'running' : 'ended'
  if (type === 'ZLIB') return isCompressing(resource) ? 'running' : 'idle'
  return stateOfHandle(handle)
}

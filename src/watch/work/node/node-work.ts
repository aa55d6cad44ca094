import type { CallSite } from '../../../core/base/call-site'
import { Object } from '../../../core/base/intrinsics'
import { clearRealImmediate, clearRealTimeout, type Deadline } from '../../../core/base/real-timers'
import { prototypeOf, read, readString } from '../../../core/base/values'
import { describeTimer, type Work, type WorkState } from '../work'
import { servesFetch, stateOfFetch } from './fetches'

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

const DESCRIPTIONS: Record<string, string> = {
  Immediate: 'an immediate (setImmediate)',
  FETCH: 'a fetch request',
  FSREQCALLBACK: 'a file system call',
  FSREQPROMISE: 'a file system call',
  FSEVENTWRAP: 'a file watcher',
  STATWATCHER: 'a file watcher',
  GETADDRINFOREQWRAP: 'a DNS lookup',
  TCPSERVERWRAP: 'a listening server',
  PIPESERVERWRAP: 'a listening server',
  TCPWRAP: 'an open socket',
  UDPWRAP: 'an open UDP socket',
  PIPEWRAP: 'an open pipe',
  PROCESSWRAP: 'a child process',
  WORKER: 'a worker thread',
  MESSAGEPORT: 'an open message port',
}

// An HTTP agent wraps a socket that it reuses.
const handleOf = (resource: object): Handle => read(resource, 'handle') ?? resource

export const canBeWork = (type: string, resource: object): boolean =>
  // The type of Node's own resources is in capitals. Their methods are not all there at first.
  'hasRef' in resource || /^[A-Z\d_]+$/.test(type)

/** When a timer fires next, on Node's clock. NaN for anything else. */
const dueTime = (timer: object): number =>
  Number(read(timer, '_idleStart')) + Number(read(timer, '_idleTimeout'))

// A zlib handle keeps its input while it works, and also after an error, which destroys its stream.
function isCompressing(handle: object): boolean {
  const owners = Object.getOwnPropertySymbols(handle).map(key => read(handle, key))
  return Boolean(read(handle, 'buffer')) && !owners.some(owner => read(owner, 'destroyed') === true)
}

// The sync crypto calls make a job too, and it lingers until it is collected.
const isAsyncCrypto = ({ resource, site }: NodeWork): boolean =>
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

function stateOf(work: NodeWork): WorkState {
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

/** One of Node's async resources, or a request of `fetch`. */
export class NodeWork implements Work {
  constructor(
    readonly type: string,
    readonly resource: object,
    readonly site: CallSite | undefined,
    readonly firstSite: CallSite | undefined,
  ) {}

  get state(): WorkState {
    return stateOf(this)
  }

  /** Node's own timers are unreferenced, and their callback is from outside Jest's sandbox. */
  get seemsInternal(): boolean {
    return this.state === 'idle' && !(read(this.resource, '_onTimeout') instanceof Function)
  }

  get recurs(): boolean {
    return Boolean(read(this.resource, '_repeat'))
  }

  isDueBy({ onClockOfTimers }: Deadline): boolean {
    return !(dueTime(this.resource) > onClockOfTimers)
  }

  describe(): string {
    const { type, resource } = this
    if (type !== 'Timeout') return DESCRIPTIONS[type] ?? `an operation of type ${type}`
    return (
      readString(resource, 'standsFor') ?? describeTimer(Number(read(resource, '_idleTimeout')), this.recurs)
    )
  }

  cancel(): void {
    const { type, resource } = this
    // The placeholder of an animation frame knows how to cancel that frame.
    const cancelCallback = read(resource, 'cancelCallback') as (() => void) | undefined
    cancelCallback?.()
    if (type === 'Immediate') clearRealImmediate(resource as NodeJS.Immediate)
    else clearRealTimeout(resource as NodeJS.Timeout)
  }
}

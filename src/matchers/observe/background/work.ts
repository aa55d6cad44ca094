import { type CallSite, userFrames } from '../../base/frames'
import { read } from '../../base/values'

/** An async resource that the function under check created. */
export interface Work {
  type: string
  resource: object
  site: CallSite
  /** Where the chain of callbacks began that led to it. Node makes many resources a tick after the user's call. */
  origin: CallSite
}

const REQUEST =
  /^(?:FSREQ|FILEHANDLECLOSEREQ|GET\w+REQWRAP|QUERYWRAP|\w+CONNECTWRAP|WRITEWRAP|SHUTDOWNWRAP|UDPSENDWRAP)/
const MAX_LISTED = 5
const DESCRIPTIONS: Record<string, string> = {
  Immediate: 'an immediate (setImmediate)',
  PROMISE: 'a promise that waits for one made before the check',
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

// A zlib handle keeps its input while it works, and also after an error, which destroys its stream.
function isCompressing(handle: object): boolean {
  const owners = Object.getOwnPropertySymbols(handle).map(key => read(handle, key))
  return Boolean(read(handle, 'buffer')) && !owners.some(owner => read(owner, 'destroyed') === true)
}

// The sync crypto calls make a job too, and it lingers until it is collected.
const isAsyncCrypto = ({ resource, site }: Work): boolean =>
  typeof read(resource, 'ondone') === 'function' || site.stack?.includes('SubtleCrypto.') === true

/** Whether this work would keep a Node process alive. */
export function isRunning(work: Work): boolean {
  const { type, resource } = work
  if (type === 'PROMISE' || REQUEST.test(type)) return true
  if (type === 'ZLIB') return isCompressing(resource)
  if (type === 'FETCH') return !['completed', 'aborted', 'upgrade'].some(state => read(resource, state))
  if (/^[A-Z2]+REQUEST$/.test(type)) return isAsyncCrypto(work)
  // An HTTP agent wraps a socket that it reuses.
  const handle = (read(resource, 'handle') ?? resource) as { hasRef?: () => boolean; fd?: number }
  // The first console.log opens stdout, and it stays open.
  if (handle.fd === 1 || handle.fd === 2) return false
  return typeof handle.hasRef === 'function' && handle.hasRef()
}

function describe({ type, resource }: Work): string {
  if (type !== 'Timeout') return DESCRIPTIONS[type] ?? `an operation of type ${type}`
  const delay = `${String(read(resource, '_idleTimeout'))} ms`
  return read(resource, '_repeat') ? `an interval (setInterval, ${delay})` : `a timer (setTimeout, ${delay})`
}

/** An error that lists the running work, with the stack of the first whose start is known. */
export function unfinishedError(running: Work[], returned: boolean, timeout: number): Error {
  const items = running.slice(0, MAX_LISTED).map(describe)
  if (running.length > MAX_LISTED) items.push(`${running.length - MAX_LISTED} more`)
  if (!returned) items.push('the promise that the function returned')
  const error = new Error(`still running after ${timeout} ms: ${items.join(', ')}`)
  const starts = running.slice(0, MAX_LISTED).flatMap(({ site, origin }) => [site, origin].map(userFrames))
  error.stack = [`Error: ${error.message}`, ...(starts.find(frames => frames.length > 0) ?? [])].join('\n')
  return error
}

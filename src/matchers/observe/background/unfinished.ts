import { userFrames } from '../../base/frames'
import { read } from '../../base/values'
import type { Work } from './work'

const MAX_LISTED = 5
const ADVICE_ON_WORK =
  'End that work, or raise the timeout option. If it is only housekeeping, such as the expiry of a cache, add allowPending: true.'
const DESCRIPTIONS: Record<string, string> = {
  Immediate: 'an immediate (setImmediate)',
  AnimationFrame: 'an animation frame',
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

function describe({ type, resource }: Work): string {
  if (type !== 'Timeout') return DESCRIPTIONS[type] ?? `an operation of type ${type}`
  const delay = `${String(read(resource, '_idleTimeout'))} ms`
  return read(resource, '_repeat') ? `an interval (setInterval, ${delay})` : `a timer (setTimeout, ${delay})`
}

/** An error that lists the running work, with the stack of the first whose start is known. */
export function unfinishedError(running: Work[], functionEnded: boolean, timeout: number): Error {
  const listed = running.slice(0, MAX_LISTED)
  const items = listed.map(describe)
  if (running.length > MAX_LISTED) items.push(`${running.length - MAX_LISTED} more`)
  if (!functionEnded) items.push('the promise that the function returned')
  const advice =
    running.length > 0 ? ADVICE_ON_WORK : 'See that the promise settles, or raise the timeout option.'
  const error = Object.assign(new Error(`still running after ${timeout} ms: ${items.join(', ')}`), { advice })
  const starts = listed.flatMap(({ site, firstSite }) => [site, firstSite].map(userFrames))
  error.stack = [`Error: ${error.message}`, ...(starts.find(frames => frames.length > 0) ?? [])].join('\n')
  return error
}

import type { Runtime } from 'node:inspector'
import { nodeProcess } from '../../base/node'
import type { RawFrame } from '../../base/raw-frames'
import { shared, sharedInThread } from '../../base/shared'
import { readString } from '../../base/values'
import { hasFrameOf } from '../libraries'
import { crashingFrame, isUserCode, readsMissingExport, throwingFrames, wasMadeAt } from './crash'
import { isEarlyLook, isPolled } from './polls'
import { hasInspector, isDebugged, type Pause, type Pauses, pauseOnExceptions, valueOf } from './session'

/** An exception at the moment of its throw. */
export interface Throw {
  exception: unknown
  kind: 'crash' | 'inUserCode' | 'elsewhere'
  /** The kind of library that called the code in the knowledge that it may crash. */
  expectedBy?: 'probe' | 'poller' | undefined
}

/** `look` costs time, and may answer with nothing if the exception is outside `scope`. */
export type ThrowListener = (
  look: (scope: 'crashes' | 'all') => Throw | undefined,
  place: { depth: number; isPolled: boolean },
) => void

const CRASH_CLASSES = new Map([
  ['TypeError', TypeError],
  ['ReferenceError', ReferenceError],
])

const state = shared('throws', () => ({
  listeners: new Set<ThrowListener>(),
  pauses: undefined as Pauses | undefined,
  isSuspended: false,
}))

/** Stands for a crash in a realm that hands nothing over. */
function copyOf(remote: Runtime.RemoteObject): { value: Error } | undefined {
  const { className = '', description: stack = '' } = remote
  const Class = CRASH_CLASSES.get(className)
  return Class && { value: Object.assign(new Class(/: (.*)/.exec(stack)?.[1]), { stack }) }
}

function lookAt(pause: Pause, frames: RawFrame[], scope: 'crashes' | 'all'): Throw | undefined {
  const remote = (pause.data ?? { type: 'undefined' }) as Runtime.RemoteObject
  const { className = '', description = '' } = remote
  const isMissingExport = readsMissingExport(description, frames)
  if (scope === 'crashes' && !CRASH_CLASSES.has(className) && !isMissingExport) return undefined
  const found = valueOf(remote) ?? copyOf(remote)
  if (!found) return undefined

  const exception = found.value
  const message = CRASH_CLASSES.has(className) ? readString(exception, 'message') : undefined
  const expectedBy = hasFrameOf('probe', frames) ? 'probe' : undefined
  if (isMissingExport) return { exception, kind: 'crash', expectedBy }
  const crashedAt = message && crashingFrame(className, message, frames)
  if (crashedAt && wasMadeAt(exception, crashedAt))
    return {
      exception,
      kind: 'crash',
      expectedBy: expectedBy ?? (isEarlyLook(frames) ? 'poller' : undefined),
    }
  // A built-in function that refuses is called by the code that counts.
  const code = frames.find(({ location }) => location)
  return scope === 'all'
    ? { exception, kind: isUserCode(code) ? 'inUserCode' : 'elsewhere', expectedBy }
    : undefined
}

function onPause(pause: Pause): void {
  const frames = throwingFrames(pause.callFrames.length)
  if (hasFrameOf('loader', frames)) return state.pauses?.skipUntilCompile()
  const place = { depth: pause.callFrames.length, isPolled: isPolled(frames, pause.asyncStackTrace) }
  let seen: Throw | undefined
  for (const listener of state.listeners) listener(scope => (seen ??= lookAt(pause, frames, scope)), place)
}

function reportDebuggerOnce(): void {
  const thread = sharedInThread<{ isReported: boolean }>('debugger')
  if (thread.isReported) return
  thread.isReported = true
  nodeProcess?.stderr.write(
    'expect-no-throw: caught exceptions are not watched, because your debugger would stop at each of them.\n',
  )
}

/** Why exceptions cannot be seen at their throw here, or nothing if they can. */
export const throwsObstacle = (): string | undefined =>
  hasInspector ? undefined : 'needs the inspector of Node 20.16, 22.3 or newer, which this runtime lacks.'

/** Calls `listener` at each throw and rejection in this thread, in the async context of the code that throws. */
export function watchThrows(listener: ThrowListener): void {
  if (isDebugged()) return reportDebuggerOnce()
  state.listeners.add(listener)
  state.pauses ??= pauseOnExceptions(onPause)
  state.pauses.renew()
}

/** Once the last listener has left, no exception pauses. */
export function unwatchThrows(listener: ThrowListener): void {
  state.listeners.delete(listener)
  if (state.listeners.size > 0) return
  state.pauses?.stop()
  state.pauses = undefined
}

/** Whether a stack overflow has ended the watch. The next call of `watchThrows` starts it again. */
export const hasOverflowed = (): boolean => state.pauses?.hasOverflowed === true

/** Runs code that has no crash to show, without paying for a pause at each of its exceptions. */
export function runUnwatched<Result>(run: () => Result): Result {
  const { pauses } = state
  if (!pauses || pauses.hasOverflowed || state.isSuspended) return run()
  state.isSuspended = true
  pauses.suspend()
  try {
    return run()
  } finally {
    state.isSuspended = false
    pauses.renew()
  }
}

// Sees each throw and rejection by pausing V8's debugger there.
import type { Runtime } from 'node:inspector'
import { nodeProcess } from '../../base/node'
import type { RawFrame } from '../../base/raw-frames'
import { shared, sharedInThread } from '../../base/shared'
import { hasFrameOf } from '../libraries'
import { classify, type Throw } from './classify'
import { mayBeCrash, throwingFrames, wasMadeAt } from './crash'
import { emitThrow, type Scope, type ThrowWatcher } from './listeners'
import { isPolled } from './polls'
import { isDebugged, type Pause, type Pauses, pauseOnExceptions, traceAwaits, valueOf } from './session'

const CRASH_CLASSES = new Map([
  ['TypeError', TypeError],
  ['ReferenceError', ReferenceError],
])

const state = shared('debugger', () => ({ pauses: undefined as Pauses | undefined, isSuspended: false }))

/** Stands for a crash in a realm that hands nothing over. */
function copyOf(remote: Runtime.RemoteObject): { value: Error } | undefined {
  const { className = '', description: stack = '' } = remote
  const Class = CRASH_CLASSES.get(className)
  return Class && { value: Object.assign(new Class(/: (.*)/.exec(stack)?.[1]), { stack }) }
}

function lookAt(pause: Pause, frames: RawFrame[], scope: Scope): Throw | undefined {
  const remote = (pause.data ?? { type: 'undefined' }) as Runtime.RemoteObject
  const { className = '', description = '' } = remote
  if (scope === 'crashes' && !mayBeCrash(className, description)) return undefined
  const found = valueOf(remote) ?? copyOf(remote)
  if (!found) return undefined
  const exception = found.value
  const wasRaisedAt = (frame: RawFrame): boolean => wasMadeAt(exception, frame)
  return classify({ exception, className, thrownAt: frames, running: frames, wasRaisedAt })
}

function onPause(pause: Pause): void {
  const depth = pause.callFrames.length
  const frames = throwingFrames(depth)
  if (hasFrameOf('loader', frames)) return state.pauses?.skipUntilCompile()
  emitThrow(scope => lookAt(pause, frames, scope), {
    depth,
    isPolled: () => isPolled(frames, pause.asyncStackTrace),
  })
}

function reportOtherDebuggerOnce(): void {
  const thread = sharedInThread<{ isReported: boolean }>('other-debugger')
  if (thread.isReported) return
  thread.isReported = true
  nodeProcess?.stderr.write(
    'expect-no-throw: caught exceptions are not watched, because your debugger would stop at each of them.\n',
  )
}

export const DEBUGGER: ThrowWatcher = {
  name: 'inspector',
  start() {
    if (isDebugged()) return reportOtherDebuggerOnce()
    state.pauses ??= pauseOnExceptions(onPause)
    state.pauses.renew()
  },
  stop() {
    state.pauses?.stop()
    state.pauses = undefined
  },
  traceAwaits,
}

/** Whether a stack overflow has ended the watch. The next `start` begins it again. */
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

// Sees each throw and rejection by pausing V8's debugger there.
import type { Runtime } from 'node:inspector'
import { type Frame, isUserCode } from '../../core/base/frames'
import { Object } from '../../core/base/intrinsics'
import { printNotice } from '../../core/base/notice'
import { NOTHING_TO_UNDO, type Undo } from '../../core/base/patch'
import { shared, sharedInThread } from '../../core/base/shared'
import { attempt, readData, readString } from '../../core/base/values'
import { classify } from '../crashes/classify'
import { descriptionOf, mayBeCrash, throwingFrames, wasMadeAt } from '../crashes/crash'
import { isPolled } from '../crashes/polls'
import { dispatch } from '../dispatch'
import type { Hooks } from '../instrumented/hooks'
import { hasFrameOf } from '../libraries'
import { checksWantAll, subscribers, tracesAwaits, wantedScope } from '../subscribers'
import { currentOrigin } from '../work/tracker'
import { followThrow, traceThrow } from './catcher'
import { watchAwaitedRejections } from './rejections'
import { isDebugged, type Pause, pauseOnExceptions, type Pauses, valueOf } from './session'

const CRASH_CLASSES = new Map([
  ['TypeError', TypeError],
  ['ReferenceError', ReferenceError],
])

const state = shared('debugger', () => ({
  pauses: undefined as Pauses | undefined,
  isSuspended: false,
  undoRejections: undefined as Undo | undefined,
}))

/** Stands for a crash in a realm that hands nothing over. */
function copyOf(remote: Runtime.RemoteObject): { value: Error } | undefined {
  const { className = '', description: stack = '' } = remote
  const Class = CRASH_CLASSES.get(className)
  return Class && { value: Object.assign(new Class(/: (.*)/.exec(stack)?.[1]), { stack }) }
}

/** The exception at which the debugger has paused, unless nobody wants one of its class. */
function exceptionAt({ data }: Pause, frames: Frame[]): { value: unknown } | undefined {
  const remote = (data ?? { type: 'undefined' }) as Runtime.RemoteObject
  // The inspector describes an error by its stack.
  const [firstLine = ''] = (remote.description ?? '').split('\n', 1)
  const mayExplainTest =
    subscribers.guard?.wantsDebugger && remote.subtype === 'error' && frames.some(isUserCode)
  if (wantedScope('inspector') !== 'all' && !mayBeCrash(firstLine) && !mayExplainTest) return undefined
  return valueOf(remote) ?? copyOf(remote)
}

const messageAt = ({ data }: Pause): string => /: (.*)/.exec(readString(data, 'description') ?? '')?.[1] ?? ''

function onPause(pause: Pause, isInserted: boolean): void {
  const depth = pause.callFrames.length
  const frames = throwingFrames(depth)
  if (hasFrameOf('loader', frames)) return state.pauses?.skipUntilCompile()
  const isPolledHere = isPolled(frames, pause.asyncStackTrace)
  // The program has not thrown anew, and instrumented code has reported the exception itself.
  if (!isInserted && isUserCode(frames[0])) subscribers.guard?.noteThrow(messageAt(pause))
  const found = !isInserted && exceptionAt(pause, frames)
  if (found) {
    const exception = found.value
    const wasRaisedAt = (frame: Frame): boolean => wasMadeAt(exception, frame, frames)
    dispatch({
      exception,
      source: 'inspector',
      origin: currentOrigin(),
      isPolled: isPolledHere,
      trace: () => traceThrow(pause, frames),
      ...(checksWantAll('inspector') && attempt(() => followThrow(pause, frames))),
      ...classify({
        description: descriptionOf(exception),
        code: readData(exception, 'code'),
        thrownAt: frames,
        running: frames,
        wasRaisedAt,
      }),
    })
  }
  // A poller's attempts do not count, because their number depends on the machine.
  if (!isPolledHere) for (const one of [subscribers.guard, ...subscribers.checks]) one?.countPause(depth)
}

function reportOtherDebuggerOnce(): void {
  const thread = sharedInThread<{ isReported: boolean }>('other-debugger')
  if (thread.isReported) return
  thread.isReported = true
  printNotice('caught exceptions are not watched, because your debugger would stop at each of them.')
}

function followRejections(isOn: boolean): void {
  if (isOn === (state.undoRejections !== undefined)) return
  state.undoRejections?.()
  state.undoRejections = isOn ? watchAwaitedRejections() : undefined
}

/** With `hooks`, the code is instrumented, so that exceptions are seen even without the debugger. */
export function watchDebugger(hooks: Hooks | undefined): Undo {
  if (isDebugged()) {
    if (!hooks) reportOtherDebuggerOnce()
    return NOTHING_TO_UNDO
  }
  state.pauses = pauseOnExceptions(onPause)
  if (hooks) hooks.beforeRethrow = state.pauses.beforeRethrow
  return () => {
    if (hooks) hooks.beforeRethrow = undefined
    followRejections(false)
    state.pauses?.stop()
    state.pauses = undefined
  }
}

/** Pauses again, whatever has switched that off, and in the way that the subscribers need now. */
export function renewPauses(): void {
  followRejections(state.pauses !== undefined && checksWantAll('inspector'))
  state.pauses?.traceAwaits(tracesAwaits())
  state.pauses?.renew()
}

/** Whether a stack overflow has ended the watch. `renewPauses` begins it again. */
export const hasOverflowed = (): boolean => state.pauses?.hasOverflowed === true

/**
 * Spares code that has no crash to show a pause at each of its exceptions, until the undo is called. There is none if
 * the debugger is not pausing anyway.
 */
export function suspendPauses(): Undo | undefined {
  const { pauses } = state
  if (!pauses || pauses.hasOverflowed || state.isSuspended) return undefined
  state.isSuspended = true
  pauses.suspend()
  return () => {
    state.isSuspended = false
    pauses.renew()
  }
}

// The one place that talks to node:inspector. A session in the same thread answers at once.
import type { Debugger, Runtime, Session } from 'node:inspector'
import { NativePromise, Reflect } from '../../core/base/intrinsics'
import { builtin, nodeProcess, threadGlobal, threadProcess } from '../../core/base/node'
import { patch, undoAll, wrapCalls } from '../../core/base/patch'
import { sharedInThread } from '../../core/base/shared'
import { attempt, isLooking, isObject } from '../../core/base/values'

export type Pause = Debugger.PausedEventDataType

// A Node that was built without the inspector throws here. Bun has the module, but not V8 behind it, and a
// runtime without Node's own `process` has a stub.
const inspector =
  nodeProcess?.versions.bun || !threadProcess
    ? undefined
    : attempt(() => builtin('inspector', 'Session', 'url'))
const SET_PAUSE = 'Debugger.setPauseOnExceptions'
const COMPILE_EVENTS = ['Debugger.scriptParsed', 'Debugger.scriptFailedToParse']
const OVERFLOW_MESSAGE = 'Maximum call stack size exceeded'
const OVERFLOW = `RangeError: ${OVERFLOW_MESSAGE}`
const FRAMES_TO_POST = 1000
// eslint-disable-next-line @typescript-eslint/unbound-method -- It is applied to strings, and a test may spy on it.
const { startsWith } = String.prototype
const MAX_AWAITS = 200
const RECEIVER = 'expect-no-throw.receiver'
const HAND_OVER = `function () { 'use strict'; globalThis[Symbol.for('${RECEIVER}')]?.(this) }`

/**
 * A pause costs time for each frame of its stack, and some tests throw tens of thousands of exceptions. So a test or a
 * check gets pauses of this many frames, which take about two seconds.
 */
export const MAX_PAUSED_FRAMES = 12_000

export const hasInspector = inspector !== undefined

/** Whether the user has opened the inspector's port, as `--inspect` and editors do. */
export const isDebugged = (): boolean => inspector?.url() !== undefined

const thread = sharedInThread<{ session: Session }>('session')

export const isDebuggerOn = (): boolean => thread.session !== undefined

/** Whether V8 has paused the program. The protocol has no question for that, but looks for a frame only then. */
export function isPaused(): boolean {
  let refusal = ''
  const noFrame = { callFrameId: '', expression: '' }
  thread.session?.post('Debugger.evaluateOnCallFrame', noFrame, error => (refusal = error?.message ?? ''))
  return refusal.includes('Invalid call frame id')
}

/** Enabling the debugger takes up to seconds, so all files of a thread share one session. */
function session(): Session {
  if (!thread.session && inspector) {
    thread.session = new inspector.Session()
    thread.session.connect()
    // With a cache, V8 would keep the source of every script that it has collected.
    thread.session.post('Debugger.enable', { maxScriptsCacheSize: 0 })
    // With active breakpoints, a `debugger` statement would pause too.
    thread.session.post('Debugger.setBreakpointsActive', { active: false })
  }
  return thread.session as Session
}

const useStack = (frames: number): number => frames && useStack(frames - 1) + 1

export interface Pauses {
  /** Pauses again, whoever has switched that off. */
  renew(): void
  /** Pauses for nothing until V8 compiles a script, or the running code has ended. */
  skipUntilCompile(): void
  /** Pauses for nothing until `renew` is called. */
  suspend(): void
  /** Has each pause list the callers before the earlier `await`s, which slows every promise down. */
  traceAwaits(isOn: boolean): void
  /**
   * Each instrumented function throws an exception again, and on a full stack each such pause takes most of a second.
   * This suspends the pauses first. Until it has room for that, it overflows by itself, at which V8 does not pause.
   */
  beforeRethrow: (exception: unknown) => void
  /** Whether a stack overflow has suspended the pauses since the last `renew`. */
  readonly hasOverflowed: boolean
  stop(): void
}

/** Calls `onPause` at each throw and rejection, before the program goes on. `isInserted` marks a rethrow of the plugin's. */
export function pauseOnExceptions(onPause: (pause: Pause, isInserted: boolean) => void): Pauses {
  const opened = session()
  // This is taken before our wrapper, which would need more time and more stack.
  const post = opened.post.bind(opened) as (method: string, params: object) => void
  let [hasOverflowed, hasSteppedAside, isRethrowing] = [false, false, false]

  function listener({ params }: { params: Pause }): void {
    // Each frame that rethrows a stack overflow would pause for most of a second. There is hardly any stack
    // left here, so this calls as little as it can.
    const { description = '' } = (params.data ?? {}) as Partial<Runtime.RemoteObject>
    if (Reflect.apply(startsWith, description, [OVERFLOW])) {
      hasOverflowed = true
      try {
        post(SET_PAUSE, { state: 'none' })
      } catch {
        // The next pause has a little more room.
      }
      return
    }
    const isException = params.reason === 'exception' || params.reason === 'promiseRejection'
    if (isException && !isLooking()) {
      const isInserted = isRethrowing
      isRethrowing = false
      attempt(() => onPause(params, isInserted))
    }
    // The program goes on even without this message, but V8 would then keep every object that it has described.
    post('Debugger.resume', {})
  }
  const suspend = (): void => post(SET_PAUSE, { state: 'none' })
  function beforeRethrow(exception: unknown): void {
    isRethrowing = !isLooking()
    if (hasSteppedAside || !isObject(exception)) return
    if (Reflect.getOwnPropertyDescriptor(exception, 'message')?.value !== OVERFLOW_MESSAGE) return
    useStack(FRAMES_TO_POST)
    suspend()
    hasOverflowed = hasSteppedAside = true
  }
  function renew(): void {
    hasOverflowed = hasSteppedAside = isRethrowing = false
    for (const event of COMPILE_EVENTS) opened.off(event, renew)
    post(SET_PAUSE, { state: opened.listenerCount('Debugger.paused') > 0 ? 'all' : 'none' })
  }
  // V8 has one setting for all sessions, so an error monitor's would take the place of ours.
  const undoPost = wrapCalls(
    'inspector.Session.prototype.post',
    inspector?.Session.prototype ?? {},
    'post',
    (call, args, sender) => {
      call(...args)
      if (sender !== opened && args[0] === SET_PAUSE) renew()
    },
  )
  // An earlier file may have ended with a check still open.
  opened.removeAllListeners('Debugger.paused').on('Debugger.paused', listener)
  // V8 compiles a function at its first call, which a real overflow would leave no room for. That would end the process.
  listener({ params: { reason: 'other', callFrames: [], data: { description: OVERFLOW } } })
  beforeRethrow({ message: OVERFLOW_MESSAGE })
  let isTracing = false
  function traceAwaits(isOn: boolean): void {
    if (isOn !== isTracing) post('Debugger.setAsyncCallStackDepth', { maxDepth: isOn ? MAX_AWAITS : 0 })
    isTracing = isOn
  }
  return {
    renew,
    suspend,
    traceAwaits,
    beforeRethrow,
    get hasOverflowed() {
      return hasOverflowed
    },
    skipUntilCompile() {
      suspend()
      for (const event of COMPILE_EVENTS) opened.on(event, renew)
      void NativePromise.resolve().then(renew)
    },
    stop() {
      undoPost()
      traceAwaits(false)
      opened.off('Debugger.paused', listener)
      renew()
    },
  }
}

/** The very value that the inspector describes. Nothing if it was thrown in a realm that the program has made. */
export function valueOf(remote: Runtime.RemoteObject): { value: unknown } | undefined {
  const { objectId, type, unserializableValue: text } = remote
  if (text !== undefined) return { value: type === 'bigint' ? BigInt(text.slice(0, -1)) : Number(text) }
  if (objectId === undefined) return { value: remote.value }

  // The function runs in the realm of the frame that threw: the test file's, or Node's own.
  const homes = [globalThis, threadGlobal()]
  let received: { value: unknown } | undefined
  const receiver = { value: (value: unknown) => void (received = { value }), configurable: true }
  const undo = undoAll(
    homes.map(home => patch('globalThis[Symbol(receiver)]', home, Symbol.for(RECEIVER), receiver)),
  )
  session().post('Runtime.callFunctionOn', { objectId, functionDeclaration: HAND_OVER })
  undo()
  return received
}

export function sourceOfScript(scriptId: string): string {
  let source = ''
  session().post(
    'Debugger.getScriptSource',
    { scriptId },
    (error, answer) => (source = error ? '' : answer.scriptSource),
  )
  return source
}

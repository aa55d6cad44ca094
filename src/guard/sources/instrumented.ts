// What instrumented code calls. It sees an exception as that leaves a function of user code, or reaches a
// `catch` or a rejection handler there. src/vitest/plugin/instrument.ts inserts the calls.
import { callSite, isInThisPackage } from '../../core/base/frames'
import { patch, wrapped } from '../../core/base/patch'
import { NativePromise } from '../../core/base/promises'
import { framesInStack, type RawFrame, rawFramesOf } from '../../core/base/raw-frames'
import { classOf, isError, isObject, readString } from '../../core/base/values'
import { classify, type Throw } from '../../core/observe/throws/classify'
import { mayBeCrash } from '../../core/observe/throws/crash'
import { emitThrow } from '../../core/observe/throws/listeners'
import { isPolled } from '../../core/observe/throws/polls'
import { useThrowWatcher } from '../../core/observe/throws/throws'
import { HOOKS_GLOBAL, type Hooks } from './instrumented-hooks'

const MAX_FRAMES = 100

/** The errors that are no new crash, because user code has made them or they have been seen before. */
const known = new WeakSet<object>()
let tracesAwaits = false

type Handler = (exception: unknown) => void
let bindHandler = (handler: Handler): Handler => handler

const runningFrames = (): RawFrame[] =>
  rawFramesOf(callSite(MAX_FRAMES)).filter(({ file }) => !isInThisPackage(file))

const classNameOf = (exception: unknown): string => readString(classOf(exception), 'name') ?? ''

function lookAt(exception: unknown, isNew: boolean): Throw {
  const running = runningFrames()
  const inStack = isError(exception) ? framesInStack(exception) : []
  // Without a stack of its own, an exception is taken to come from the code that it is passing through.
  const thrownAt = inStack.length > 0 ? inStack : running
  return classify({
    exception,
    className: classNameOf(exception),
    thrownAt,
    running,
    wasRaisedAt: () => isNew,
  })
}

function caught(exception: unknown, wasPolled?: boolean): void {
  const isNew =
    isObject(exception) &&
    mayBeCrash(classNameOf(exception), readString(exception, 'message')) &&
    !known.has(exception)
  if (isNew) known.add(exception)
  emitThrow(scope => (isNew || scope === 'all' ? lookAt(exception, isNew) : undefined), {
    depth: 0,
    isPolled: () => wasPolled === true || isPolled(runningFrames()),
  })
}

function rethrow(exception: unknown): never {
  caught(exception)
  throw exception
}

const HOOKS: Hooks = {
  caught,
  isPolled: () => tracesAwaits && isPolled(runningFrames()),
  returnedToPoller(value) {
    if (value instanceof NativePromise) value.catch((exception: unknown) => caught(exception, true))
  },
  made(error) {
    if (isObject(error)) known.add(error)
    return error
  },
  handler(handler) {
    if (typeof handler !== 'function') return handler
    return wrapped(handler, (call, args) => {
      caught(args[0])
      return call(...args)
    })
  },
  importHandler: () => bindHandler(rethrow),
}

/** Whether this engine words a crash as V8 does, which is the only wording that is known. */
export function recognisesCrashes(): boolean {
  try {
    void (undefined as unknown as { title: string }).title
  } catch (error) {
    return (error as Error).message.startsWith('Cannot read properties of undefined')
  }
  return false
}

/** Has instrumented code report, for the rest of this realm's life. Where no async context ties a handler to its test, `bind` does. */
export function listenToInstrumentedCode(bind = bindHandler): void {
  bindHandler = bind
  patch('globalThis.__expectNoThrow__', globalThis, HOOKS_GLOBAL, { value: HOOKS, configurable: true })
  useThrowWatcher({
    name: 'plugin',
    start() {},
    stop() {},
    traceAwaits(isOn) {
      tracesAwaits = isOn
    },
  })
}

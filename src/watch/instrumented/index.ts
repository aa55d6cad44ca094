// What instrumented code calls. It sees an exception as that leaves a function of user code, or reaches a
// `catch` or a rejection handler there. src/vitest/plugin/instrument.ts inserts the calls.
import { callSite } from '../../core/base/call-site'
import { isInThisPackage } from '../../core/base/frames'
import { patch, wrapped } from '../../core/base/patch'
import { NativePromise } from '../../core/base/promises'
import { framesInStack, type RawFrame, rawFramesOf } from '../../core/base/raw-frames'
import { classOf, isError, isObject, readString } from '../../core/base/values'
import { classify } from '../crashes/classify'
import { mayBeCrash } from '../crashes/crash'
import { isPolled } from '../crashes/polls'
import { dispatch } from '../dispatch'
import { wantedScope } from '../subscribers'
import { useThrowSource } from '../throws'
import { currentOrigin } from '../work/tracker'
import { type Hooks, HOOKS_GLOBAL } from './hooks'

const MAX_FRAMES = 100

/** The errors that are no new crash, because user code has made them or they have been seen before. */
const known = new WeakSet<object>()
let tracesAwaits = false

type Handler = (exception: unknown) => void
let bindHandler = (handler: Handler): Handler => handler

const runningFrames = (): RawFrame[] =>
  rawFramesOf(callSite(MAX_FRAMES)).filter(({ file }) => !isInThisPackage(file))

const classNameOf = (exception: unknown): string => readString(classOf(exception), 'name') ?? ''

function caught(exception: unknown, wasPolled?: boolean): void {
  const className = classNameOf(exception)
  const isNew =
    isObject(exception) && mayBeCrash(className, readString(exception, 'message')) && !known.has(exception)
  if (isNew) known.add(exception)
  const scope = wantedScope()
  if (!scope || (scope === 'crashes' && !isNew)) return

  const running = runningFrames()
  const inStack = isError(exception) ? framesInStack(exception) : []
  // Without a stack of its own, an exception is taken to come from the code that it is passing through.
  const thrownAt = inStack.length > 0 ? inStack : running
  dispatch({
    exception,
    source: 'plugin',
    origin: currentOrigin(),
    isPolled: () => wasPolled === true || isPolled(running),
    ...classify({ exception, className, thrownAt, running, wasRaisedAt: () => isNew }),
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
  useThrowSource({
    name: 'plugin',
    start() {},
    stop() {},
    traceAwaits(isOn) {
      tracesAwaits = isOn
    },
  })
}

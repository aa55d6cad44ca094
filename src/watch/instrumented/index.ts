// What instrumented code calls. It sees an exception as that leaves a function of user code, or reaches a
// `catch` or a rejection handler there. src/vitest/plugin/instrument.ts inserts the calls.
import { callSite, framesAt } from '../../core/base/call-site'
import { type Frame, framesInStack, isInThisPackage, isUserCode } from '../../core/base/frames'
import { Array, NativePromise, Reflect } from '../../core/base/intrinsics'
import { isPlainPromise } from '../../core/base/node'
import { patch, type Undo, undoAll, wrapped } from '../../core/base/patch'
import { attempt, isLooking, isObject, readData } from '../../core/base/values'
import { classify } from '../crashes/classify'
import { crashesHaveFrames, descriptionOf, looksLikeCrash } from '../crashes/crash'
import { isPolled } from '../crashes/polls'
import { dispatch } from '../dispatch'
import { isPaused } from '../inspector/session'
import type { Sighting } from '../sighting'
import { checksWantAll, subscribers, tracesAwaits, wantedScope } from '../subscribers'
import { throwSources } from '../throws'
import { currentOrigin } from '../work/tracker'
import type { SettleHandlers } from '../work/work'
import { type Hooks, HOOKS_GLOBAL } from './hooks'
import { isMadeByCode } from './made-by-code'

const MAX_FRAMES = 100

/** The errors that are no new crash, because user code has made them or they have been seen before. */
const known = new WeakSet<object>()

type Handler = (exception: unknown) => void

/** What a browser has to make up for. */
interface Surroundings {
  /** Ties a handler to its test, where no async context does. */
  bind(handler: Handler): Handler
  /** The handlers that note an import as work, where no async hook does. */
  trackImport(): SettleHandlers
  /** Whether a file is neither instrumented nor can be read, so that its crashes look like its own errors. */
  isUnreadable(file: string): boolean
}

let surroundings: Surroundings = {
  bind: handler => handler,
  trackImport: () => [undefined, rethrow],
  isUnreadable: () => false,
}
/** An exception is reported by each function that it leaves, and most need only one look. */
let last: Partial<Record<'exception' | 'check' | 'origin' | 'isPolled', unknown>> | undefined

// eslint-disable-next-line @typescript-eslint/unbound-method -- It is applied to promises, and a test may spy on it.
const { then } = NativePromise.prototype

/** Reads the stacks, which is slow. `isNew` says that the exception may be a crash, and has not been seen before. */
function lookClosely(
  exception: unknown,
  isNew: boolean,
  wasPolled: boolean | undefined,
): Omit<Sighting, 'exception' | 'source' | 'origin'> {
  const description = descriptionOf(exception)
  const code = readData(exception, 'code')
  const running = framesAt(callSite(MAX_FRAMES)).filter(({ file }) => !isInThisPackage(file))
  // Reading a stack for the first time runs any getter of the error's name and message.
  const hasPlainStack = ['name', 'message'].every(key => typeof readData(exception, key) === 'string')
  const inStack = hasPlainStack ? framesInStack(exception) : []
  // Without a stack of its own, an exception is taken to come from the code that it is passing through.
  const thrownAt = inStack.length > 0 ? inStack : running
  const wasRaisedAt = (frame: Frame): boolean =>
    isNew &&
    (inStack.length > 0 || !crashesHaveFrames()) &&
    !surroundings.isUnreadable(frame.file) &&
    !(frame === inStack[0] && isMadeByCode(frame, description))
  return {
    reachedBy: thrownAt.find(isUserCode)?.isAwaiting === false ? 'throw' : 'rejection',
    isPolled: wasPolled === true || isPolled(running),
    ...classify({ description, code, thrownAt, running, wasRaisedAt }),
  }
}

function look(exception: unknown, wasPolled: boolean | undefined, caughtIn: string | undefined): void {
  const isNew = isObject(exception) && looksLikeCrash(exception) && !known.has(exception)
  if (isNew) known.add(exception)
  const scope = wantedScope('plugin')
  // To describe an exception, the debugger runs its getters, whose crashes are none of the program's doing.
  if (!scope || (isNew && isPaused())) return
  const origin = currentOrigin()
  if (isNew || scope === 'all')
    dispatch({ exception, source: 'plugin', origin, caughtIn, ...lookClosely(exception, isNew, wasPolled) })
  // It may yet explain a red test, which needs no stack now.
  else if (isObject(exception))
    dispatch({ exception, source: 'plugin', origin, caughtIn, route: 'thrownElsewhere' })
}

/** One object may be thrown again for another check. And only an outer function may know that it is polled. */
function isSameAsLast(exception: unknown, wasPolled: boolean | undefined): boolean {
  const check = subscribers.checks.at(-1)
  const origin = check && currentOrigin()
  const isPolled = check && wasPolled
  if (
    last &&
    exception === last.exception &&
    check === last.check &&
    origin === last.origin &&
    isPolled === last.isPolled
  )
    return true
  last = { exception, check, origin, isPolled }
  return false
}

function caught(exception: unknown, wasPolled?: boolean, caughtIn?: string): void {
  if (isLooking() || (isSameAsLast(exception, wasPolled) && !caughtIn && !tracesAwaits())) return
  attempt(() => look(exception, wasPolled, caughtIn))
}

function rethrow(exception: unknown): never {
  throw exception
}

/** Adds a rejection handler to a promise that is about to get one anyway. A subclass could tell, and gets none. */
function onRejection(value: unknown, handler: Handler): void {
  if (isPlainPromise(value)) void Reflect.apply(then, value, [undefined, handler])
}

const HOOKS: Hooks = {
  caught,
  isPolled: () => tracesAwaits() && isPolled(framesAt(callSite(MAX_FRAMES))),
  returned(value, wasPolled) {
    if (wasPolled || checksWantAll('plugin'))
      onRejection(
        value,
        surroundings.bind(exception => caught(exception, wasPolled)),
      )
  },
  made(error) {
    if (isObject(error)) known.add(error)
    const message = isLooking() ? undefined : readData(error, 'message')
    if (typeof message === 'string') attempt(() => subscribers.guard?.noteThrow(message))
    return error
  },
  combined(promises) {
    if (!Array.isArray(promises) || !wantedScope('plugin')) return promises
    const handler = surroundings.bind(caught)
    for (let index = 0; index < promises.length; index++) onRejection(readData(promises, index), handler)
    return promises as unknown
  },
  handler(handler) {
    if (typeof handler !== 'function') return handler
    return wrapped(handler, (call, args) => {
      caught(args[0])
      return call(...args)
    })
  },
  importHandlers() {
    const [onLoaded, onFailed] = surroundings.trackImport()
    const report = surroundings.bind(caught)
    function onRejected(exception: unknown): never {
      report(exception)
      return onFailed(exception)
    }
    return [onLoaded, onRejected]
  },
}

/** Whether this engine is V8, the only one whose stacks and probes are known. */
export function recognisesCrashes(): boolean {
  try {
    void (undefined as unknown as { title: string }).title
  } catch (error) {
    return (error as Error).message.startsWith('Cannot read properties of undefined')
  }
  return false
}

export function watchInstrumentedCode(given = surroundings): Undo {
  surroundings = given
  throwSources.hooks = HOOKS
  return undoAll([
    () => (throwSources.hooks = undefined),
    patch('globalThis.__expectNoThrow__', globalThis, HOOKS_GLOBAL, { value: HOOKS, configurable: true }),
  ])
}

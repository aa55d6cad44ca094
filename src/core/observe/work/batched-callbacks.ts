// A DOM runs some callbacks in batches from one timer, so that all but the first have no async resource.
import { interceptCalls } from '../../base/intercept'
import { builtin } from '../../base/node'
import { clearRealTimeout, setRealTimeout } from '../../base/real-timers'
import { isMock, read } from '../../base/values'
import type { Origin } from './origin'

type Callback = (...args: unknown[]) => unknown

interface Scheduler {
  name: string
  cancel: string
  /** What the callback is called in a verdict. */
  work: string
  /** A batch has run before a timer of this many milliseconds does. */
  within: number
  isBatched: (args: unknown[]) => boolean
}

const FRAMES: Scheduler = {
  name: 'requestAnimationFrame',
  cancel: 'cancelAnimationFrame',
  work: 'an animation frame',
  within: 34,
  isBatched: () => true,
}
const ZERO_DELAYS: Scheduler = {
  name: 'setTimeout',
  cancel: 'clearTimeout',
  work: 'a timer (setTimeout, 0 ms)',
  within: 2,
  isBatched: ([, delay]) => !delay,
}

// Vitest leaves Node's own timers in place of happy-dom's.
const hasTimersOfHappyDom =
  'happyDOM' in globalThis && setTimeout !== builtin('timers', 'setTimeout')?.setTimeout
const ownByDocument = new WeakMap<object, [Scheduler, unknown][]>()

/** Taken when a window is first seen, so that a test's later stub is left alone. Vitest 3 may bring a new one. */
function ownOfWindow(): [Scheduler, unknown][] {
  const document = Object(read(globalThis, 'document') ?? globalThis) as object
  const schedulers = hasTimersOfHappyDom ? [FRAMES, ZERO_DELAYS] : [FRAMES]
  const own = ownByDocument.get(document) ?? schedulers.map(one => [one, read(globalThis, one.name)])
  ownByDocument.set(document, own)
  return own
}

ownOfWindow()

interface Tracking {
  running: Origin | undefined
  runAs<Result>(origin: Origin, run: () => Result): Result
  bind(callback: Callback): Callback | undefined
}

function follow({ name, cancel, work, within, isBatched }: Scheduler, tracker: Tracking): (() => void)[] {
  // Each of these timers is a callback's work: it keeps a watch open until the batch has run.
  const escorts = new Map<unknown, NodeJS.Timeout>()
  const dismiss = (id: unknown): unknown => (clearRealTimeout(escorts.get(id)), escorts.delete(id))
  const cancelCallback = read(globalThis, cancel) as Callback | undefined
  const restoreCancel = interceptCalls(globalThis, cancel, (call, args) => (dismiss(args[0]), call(...args)))
  const restoreSchedule = interceptCalls(globalThis, name, (schedule, args) => {
    const [callback, ...rest] = args
    const bound = typeof callback === 'function' && isBatched(args) && tracker.bind(callback as Callback)
    if (!bound) return schedule(...args)
    // A polyfill may call back at once.
    let id: unknown = undefined
    const run: Callback = (...given) => (dismiss(id), bound(...given))
    // The timer of the batch is the DOM's own, and no test's to cancel.
    id = tracker.runAs({ check: tracker.running?.check }, () => schedule(run, ...rest))
    const escort = setRealTimeout(() => dismiss(id), within)
    escorts.set(id, Object.assign(escort, { standsFor: work, cancelCallback: () => cancelCallback?.(id) }))
    return id
  })
  return [restoreCancel, restoreSchedule]
}

/** Ties each batched callback to its owner, until the returned function is called. */
export function followBatchedCallbacks(tracker: Tracking): () => void {
  const restorers = ownOfWindow()
    .filter(([{ name }, own]) => read(globalThis, name) === own && !isMock(own))
    .flatMap(([scheduler]) => follow(scheduler, tracker))
  return () => restorers.forEach(restore => restore())
}

// A DOM runs some callbacks in batches from one timer, so that all but the first have no async resource.
import { Object } from '../../../core/base/intrinsics'
import { builtin } from '../../../core/base/node'
import { type Undo, undoAll, wrapCalls } from '../../../core/base/patch'
import type { PatchName } from '../../../core/base/patch-list'
import { clearRealTimeout, setRealTimeout } from '../../../core/base/real-timers'
import { isMock, read } from '../../../core/base/values'
import type { Origin } from '../origin'
import { ANIMATION_FRAME, describeTimer } from '../work'

type Callback = (...args: unknown[]) => unknown

interface Scheduler {
  patchName: PatchName
  name: string
  cancel: string
  /** What the callback is called in a verdict. */
  work: string
  /** A batch has run before a timer of this many milliseconds does. */
  within: number
  isBatched: (args: unknown[]) => boolean
}

const FRAMES: Scheduler = {
  patchName: 'requestAnimationFrame, cancelAnimationFrame',
  name: 'requestAnimationFrame',
  cancel: 'cancelAnimationFrame',
  work: ANIMATION_FRAME,
  within: 34,
  isBatched: () => true,
}
const ZERO_DELAYS: Scheduler = {
  patchName: 'setTimeout, clearTimeout',
  name: 'setTimeout',
  cancel: 'clearTimeout',
  work: describeTimer(0),
  within: 2,
  isBatched: ([, delay]) => !delay,
}

// Vitest leaves Node's own timers in place of happy-dom's.
const hasTimersOfHappyDom =
  'happyDOM' in globalThis && globalThis.setTimeout !== builtin('timers', 'setTimeout')?.setTimeout
const originalsByDocument = new WeakMap<object, [Scheduler, unknown][]>()

/**
 * The window's functions as they were when it was first seen, so that a test's later stub is left alone.
 * Without isolation, Vitest 3 may bring a new window for a later file.
 */
function originalsOfWindow(): [Scheduler, unknown][] {
  const document = Object(read(globalThis, 'document') ?? globalThis) as object
  const schedulers = hasTimersOfHappyDom ? [FRAMES, ZERO_DELAYS] : [FRAMES]
  const originals =
    originalsByDocument.get(document) ?? schedulers.map(one => [one, read(globalThis, one.name)])
  originalsByDocument.set(document, originals)
  return originals
}

originalsOfWindow()

interface Tracking {
  readonly currentOrigin: Origin | undefined
  runAs<Result>(origin: Origin, run: () => Result): Result
  bind(callback: Callback): Callback | undefined
}

function wrapScheduler(
  { patchName, name, cancel, work, within, isBatched }: Scheduler,
  tracker: Tracking,
): Undo {
  // Each pending callback gets a real timer as a placeholder, so that it counts as work until its batch has run.
  const placeholders = new Map<unknown, NodeJS.Timeout>()
  function removePlaceholder(id: unknown): void {
    clearRealTimeout(placeholders.get(id))
    placeholders.delete(id)
  }
  const cancelCallback = read(globalThis, cancel) as Callback | undefined
  const undoCancel = wrapCalls(patchName, globalThis, cancel, (call, args) => {
    removePlaceholder(args[0])
    return call(...args)
  })
  const undoSchedule = wrapCalls(patchName, globalThis, name, (schedule, args) => {
    const [callback, ...rest] = args
    const bound = typeof callback === 'function' && isBatched(args) && tracker.bind(callback as Callback)
    if (!bound) return schedule(...args)
    // A polyfill may call back at once, before there is an id.
    let id: unknown = undefined
    const run: Callback = (...callbackArgs) => {
      removePlaceholder(id)
      return bound(...callbackArgs)
    }
    // The timer of the batch belongs to the DOM, so no test may cancel it.
    id = tracker.runAs({ check: tracker.currentOrigin?.check }, () => schedule(run, ...rest))
    const timer = setRealTimeout(() => removePlaceholder(id), within)
    placeholders.set(
      id,
      Object.assign(timer, { standsFor: work, cancelCallback: () => cancelCallback?.(id) }),
    )
    return id
  })
  return undoAll([undoCancel, undoSchedule])
}

/** Ties each batched callback to its owner. */
export function wrapBatchedCallbacks(tracker: Tracking): Undo {
  const untouched = originalsOfWindow().filter(
    ([{ name }, original]) => read(globalThis, name) === original && !isMock(original),
  )
  return undoAll(untouched.map(([scheduler]) => wrapScheduler(scheduler, tracker)))
}

// A DOM runs some callbacks in batches from one timer, so that all but the first have no async resource.
import { interceptCalls } from '../../base/intercept'
import { builtin } from '../../base/node'
import { clearRealTimeout, setRealTimeout } from '../../base/real-timers'
import { isMock, read } from '../../base/values'

type Callback = (...args: unknown[]) => unknown

interface Scheduler {
  name: string
  /** What the callback is called in a verdict. */
  work: string
  /** A batch has run before a timer of this many milliseconds does. */
  within: number
  isBatched: (args: unknown[]) => boolean
}

const FRAMES: Scheduler = {
  name: 'requestAnimationFrame',
  work: 'an animation frame',
  within: 34,
  isBatched: () => true,
}
const ZERO_DELAYS: Scheduler = {
  name: 'setTimeout',
  work: 'a timer (setTimeout, 0 ms)',
  within: 2,
  isBatched: ([, delay]) => !delay,
}

// Vitest leaves Node's own timers in place of happy-dom's.
const hasTimersOfHappyDom =
  'happyDOM' in globalThis && setTimeout !== builtin('timers', 'setTimeout')?.setTimeout
// Taken as this module loads: a stub that a test puts there later is left alone.
const ownOfWindow = new Map(
  (hasTimersOfHappyDom ? [FRAMES, ZERO_DELAYS] : [FRAMES]).map(one => [one, read(globalThis, one.name)]),
)

function follow({ name, work, within, isBatched }: Scheduler, bind: Binder): () => void {
  return interceptCalls(globalThis, name, (schedule, args) => {
    const [callback, ...rest] = args
    const bound = typeof callback === 'function' && isBatched(args) && bind(callback as Callback)
    if (!bound) return schedule(...args)
    // This timer is the callback's work: it keeps a watch open until the batch has run.
    const escort = Object.assign(
      setRealTimeout(() => {}, within),
      { standsFor: work },
    )
    return schedule(
      (...given: unknown[]) => {
        clearRealTimeout(escort)
        return bound(...given)
      },
      ...rest,
    )
  })
}

type Binder = (callback: Callback) => Callback | undefined

/** Has `bind` tie each batched callback to its owner, until the returned function is called. */
export function followBatchedCallbacks(bind: Binder): () => void {
  const restorers = [...ownOfWindow]
    .filter(([{ name }, own]) => read(globalThis, name) === own && !isMock(own))
    .map(([scheduler]) => follow(scheduler, bind))
  return () => restorers.forEach(restore => restore())
}

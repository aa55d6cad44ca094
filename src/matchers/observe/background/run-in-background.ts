import type * as AsyncHooks from 'node:async_hooks'
import type * as Channels from 'node:diagnostics_channel'
import type { Outcome } from '../../check/answer'
import { builtin } from '../../base/node'
import { clearRealTimeout, nextTurn, pause, setRealTimeout } from '../../base/real-timers'
import { isThenable } from '../../base/values'
import { createTracker, type Tracker, type Watch } from './tracker'
import { isRunning, unfinishedError } from './work'

const DEFAULT_TIMEOUT = 1000
// One tracker for the ESM and CommonJS copies, or they would undo each other's hold on `process`.
const TRACKER = Symbol.for('expect-no-throw.tracker')

function sharedTracker(): Tracker {
  const slot = globalThis as { [TRACKER]?: Tracker }
  const tracker =
    slot[TRACKER] ??
    createTracker(
      builtin('async_hooks') as typeof AsyncHooks,
      builtin('diagnostics_channel') as typeof Channels,
    )
  Object.defineProperty(slot, TRACKER, { value: tracker, configurable: true })
  return tracker
}

export function backgroundMisuse(subject: unknown): string | undefined {
  if (!builtin('async_hooks')) {
    return 'background: true needs Node 20.16, 22.3 or newer. Elsewhere, return or await the work in the function.'
  }
  if (typeof subject === 'function') return undefined
  return 'background: true cannot watch a promise, whose work has already begun. Pass the function that starts it.'
}

/** Calls `fn`, and waits for it and for all the work that it starts. */
export async function runInBackground(fn: () => unknown, timeout = DEFAULT_TIMEOUT): Promise<Outcome> {
  let value: unknown
  let returned = false
  let late = false

  async function call({ thrown }: Watch): Promise<void> {
    try {
      value = fn()
      if (isThenable(value)) value = await value
    } catch (error) {
      thrown.push(error)
    }
    returned = true
  }

  const tracker = sharedTracker()
  const watch = tracker.begin(started => void call(started))
  const deadline = setRealTimeout(() => (late = true), timeout)
  try {
    // Polled, because no hook reports an unref(). The wait goes on after an error, or the next
    // one would land in a later test.
    for (;;) {
      await nextTurn()
      const running = [...watch.work.values()].filter(isRunning)
      if (returned && running.length === 0) return { value, thrown: watch.thrown }
      if (late) return { thrown: watch.thrown, unfinished: unfinishedError(running, returned, timeout) }
      await pause(1)
    }
  } finally {
    clearRealTimeout(deadline)
    tracker.end(watch)
  }
}

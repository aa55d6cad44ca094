// Who started which work in a browser. There is no async context, so only timers and frames have a known
// owner: the test that set them. Everything else counts for the running test.
import { type CallSite, callSite } from '../../../core/base/frames'
import { type Undo, wrapCalls } from '../../../core/base/patch'
import type { PatchName } from '../../../core/base/patch-list'
import { nextTurn, waitWhile } from '../../../core/base/real-timers'
import { shared } from '../../../core/base/shared'
import { isMock, isObject, read } from '../../../core/base/values'
import { unfinishedError } from '../../../core/observe/background/unfinished'
import type { Origin, TestOwner, WorkLog } from '../../../core/observe/work/origin'
import type { Guard } from '../../policy/guard'
import type { Settings } from '../../policy/settings'
import type { WorkSource } from '../../policy/sources'

interface Scheduler {
  patchName: PatchName
  set: string
  clear: string
  /** Timeouts and intervals share their ids, and frames have their own. */
  ids: 'timer' | 'frame'
  repeats?: boolean
  describe(delay: number): string
}

const SCHEDULERS: Scheduler[] = [
  {
    patchName: 'setTimeout, clearTimeout',
    set: 'setTimeout',
    clear: 'clearTimeout',
    ids: 'timer',
    describe: delay => `a timer (setTimeout, ${delay} ms)`,
  },
  {
    patchName: 'setInterval, clearInterval',
    set: 'setInterval',
    clear: 'clearInterval',
    ids: 'timer',
    repeats: true,
    describe: delay => `an interval (setInterval, ${delay} ms)`,
  },
  {
    patchName: 'requestAnimationFrame, cancelAnimationFrame',
    set: 'requestAnimationFrame',
    clear: 'cancelAnimationFrame',
    ids: 'frame',
    describe: () => 'an animation frame',
  },
]

interface Timer {
  test: TestOwner
  description: string
  dueAt: number
  site: CallSite | undefined
  cancel(): void
}

// eslint-disable-next-line no-restricted-globals -- It is taken before a test can fake the clock.
const now = performance.now.bind(performance)

/** The wrappers stay for the life of the page, and serve the guard of each file in turn. */
const page = shared('browser-timers', () => ({
  guard: undefined as Guard | undefined,
  pending: new Map<string, Timer>(),
  /** The origin of the callback that is on the stack. */
  origin: undefined as Origin | undefined,
  /** The window reports an exception only after its callback has left the stack. */
  lastThrown: undefined as { exception: unknown; origin: Origin } | undefined,
  /** The promises that async callbacks have returned, and the exceptions of imports. */
  origins: new WeakMap<object, Origin>(),
}))

const currentOrigin = (): Origin => page.origin ?? { test: page.guard?.soleTest() }

function runAs<Result>(origin: Origin, run: () => Result): Result {
  const outer = page.origin
  page.origin = origin
  try {
    return run()
  } finally {
    page.origin = outer
  }
}

function runCallback(origin: Origin, callback: () => unknown): void {
  page.lastThrown = undefined
  try {
    const result = runAs(origin, callback)
    if (isObject(result)) page.origins.set(result, origin)
  } catch (exception) {
    page.lastThrown = { exception, origin }
    throw exception
  }
}

function wrapScheduler(scheduler: Scheduler): void {
  const { patchName, set, clear, ids, repeats } = scheduler
  const keyOf = (id: unknown): string => `${ids} ${String(id)}`
  wrapCalls(patchName, globalThis, clear, (call, args) => {
    page.pending.delete(keyOf(args[0]))
    return call(...args)
  })
  const cancel = read(globalThis, clear) as (id: unknown) => void

  wrapCalls(patchName, globalThis, set, (call, args) => {
    const [callback, ...rest] = args
    const { guard } = page
    if (typeof callback !== 'function') return call(...args)
    const origin = currentOrigin()
    const delay = Number(rest[0]) || 0
    const id = call(
      function (this: unknown, ...callbackArgs: unknown[]) {
        const timer = page.pending.get(keyOf(id))
        if (timer && repeats) timer.dueAt = now() + delay
        else page.pending.delete(keyOf(id))
        runCallback(origin, () => Reflect.apply(callback, this, callbackArgs))
      },
      ...rest,
    )

    const { test } = origin
    if (guard && test?.file === guard.file) {
      const site = guard.settings.leftovers === 'fail' ? callSite(100) : undefined
      const description = scheduler.describe(delay)
      page.pending.set(keyOf(id), { test, description, dueAt: now() + delay, site, cancel: () => cancel(id) })
    }
    return id
  })
}

/** Call it once, before the test file loads, whose modules may keep these functions. */
export function wrapTimers(): void {
  for (const scheduler of SCHEDULERS) if (!isMock(read(globalThis, scheduler.set))) wrapScheduler(scheduler)
}

export const originOfRejection = (promise: object, reason: unknown): Origin | undefined =>
  page.origins.get(promise) ?? (isObject(reason) ? page.origins.get(reason) : undefined)

/** Ties a rejection handler, and the exception that it gets, to the test that is running now. */
export function bindToCurrentTest(handler: (exception: unknown) => void): (exception: unknown) => void {
  const origin = currentOrigin()
  return exception => {
    if (isObject(exception)) page.origins.set(exception, origin)
    runAs(origin, () => handler(exception))
  }
}

export class BrowserTimers implements WorkSource {
  readonly isCertain = false
  /** It is for an async hook, which a browser does not have. */
  readonly log: WorkLog = { siteFor: () => undefined, add() {} }

  constructor(readonly settings: Settings) {}

  install(guard: Guard): Undo {
    page.guard = guard
    guard.subscribe({ attemptBegan: () => (page.lastThrown = undefined) })
    return () => {
      page.guard = undefined
      for (const { test } of page.pending.values()) test.leftBehind = { hasTimers: true, other: undefined }
      page.pending.clear()
    }
  }

  originOf(exception?: unknown): Origin | undefined {
    const { lastThrown, origin } = page
    return lastThrown && exception !== undefined && lastThrown.exception === exception
      ? lastThrown.origin
      : origin
  }

  /** An origin cannot outlast the running code here. */
  enter(): void {}

  runAs<Result>(origin: Origin, run: () => Result): Result {
    return runAs(origin, run)
  }

  async settle(): Promise<void> {
    const deadline = now() + this.settings.wait
    await waitWhile(
      () => [...page.pending.values()].some(({ dueAt }) => dueAt <= deadline),
      this.settings.wait,
    )
    await this.flush()
  }

  /** Chromium announces a rejection in a later task, which may come after the first timer. */
  async flush(): Promise<void> {
    await nextTurn()
    await nextTurn()
  }

  cancelLeftovers(): [TestOwner, Error][] {
    const { leftovers, wait } = this.settings
    if (leftovers === 'leave') return []
    const timers = [...page.pending.values()]
    for (const timer of timers) timer.cancel()
    const failing = new Set(leftovers === 'fail' ? timers.map(({ test }) => test) : [])
    return [...failing].map(test => {
      const work = timers
        .filter(timer => timer.test === test)
        .map(({ description, site }) => ({
          type: 'Timeout',
          resource: { standsFor: description },
          site,
          firstSite: undefined,
        }))
      return [test, unfinishedError(work, true, wait)]
    })
  }
}

// A browser's timers and animation frames, as work of whoever has set them.
import { Reflect } from '../../../core/base/intrinsics'
import { wrapCalls } from '../../../core/base/patch'
import type { PatchName } from '../../../core/base/patch-list'
import { now } from '../../../core/base/real-timers'
import { isMock, read } from '../../../core/base/values'
import { ANIMATION_FRAME, describeTimer } from '../work'
import type { Owners } from './owners'

interface Scheduler {
  patchName: PatchName
  set: string
  clear: string
  /** Timeouts and intervals share their ids, and frames have their own. */
  ids: 'timer' | 'frame'
  repeats?: boolean
}

const SCHEDULERS: Scheduler[] = [
  { patchName: 'setTimeout, clearTimeout', set: 'setTimeout', clear: 'clearTimeout', ids: 'timer' },
  {
    patchName: 'setInterval, clearInterval',
    set: 'setInterval',
    clear: 'clearInterval',
    ids: 'timer',
    repeats: true,
  },
  {
    patchName: 'requestAnimationFrame, cancelAnimationFrame',
    set: 'requestAnimationFrame',
    clear: 'cancelAnimationFrame',
    ids: 'frame',
  },
]

/** When each pending timer fires next, by its kind of id and its id. */
const dueTimes = new Map<string, number>()

function wrapScheduler({ patchName, set, clear, ids, repeats }: Scheduler, owners: Owners): void {
  const keyOf = (id: unknown): string => `${ids} ${String(id)}`
  wrapCalls(patchName, globalThis, clear, (call, args) => {
    dueTimes.delete(keyOf(args[0]))
    return call(...args)
  })
  const cancel = read(globalThis, clear) as (id: unknown) => void

  wrapCalls(patchName, globalThis, set, (call, args) => {
    const [callback, ...rest] = args
    if (typeof callback !== 'function') return call(...args)
    const { starter } = owners
    const origin = repeats || ids === 'frame' ? { ...starter, recurs: true } : starter
    let hasFired = false
    const delay = Number(rest[0]) || 0
    function run(this: unknown, ...callbackArgs: unknown[]): void {
      hasFired = true
      if (repeats) dueTimes.set(key, now() + delay)
      else dueTimes.delete(key)
      owners.runCallback(origin, () => Reflect.apply(callback as () => unknown, this, callbackArgs))
    }
    const id = call(run, ...rest)
    const key = keyOf(id)
    dueTimes.set(key, now() + delay)

    owners.addWork(origin, 'Timeout', site => ({
      type: 'Timeout',
      site,
      recurs: origin.recurs,
      get hasAnswered() {
        return hasFired
      },
      get state() {
        return dueTimes.has(key) ? 'running' : 'ended'
      },
      isDueBy: ({ time }) => (dueTimes.get(key) ?? Infinity) <= time,
      describe: () => (ids === 'frame' ? ANIMATION_FRAME : describeTimer(delay, repeats)),
      cancel: () => cancel(id),
    }))
    return id
  })
}

export function wrapTimers(owners: Owners): void {
  for (const scheduler of SCHEDULERS)
    if (!isMock(read(globalThis, scheduler.set))) wrapScheduler(scheduler, owners)
}

import { NativePromise } from './intrinsics'
import { builtin } from './node'
import { read } from './values'

const source = builtin('timers', 'setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate') ?? globalThis

// The timers are taken as this module loads, before a test can fake them. If fake timers came even earlier, their clock keeps the originals.
function real<Name extends `${'set' | 'clear'}${'Timeout' | 'Immediate'}`>(
  name: Name,
): (typeof globalThis)[Name] {
  return (read(read(source[name], 'clock'), `_${name}`) ?? source[name]) as (typeof globalThis)[Name]
}

export const setRealTimeout = real('setTimeout')
export const clearRealTimeout = real('clearTimeout')
export const clearRealImmediate = real('clearImmediate')
const setRealImmediate = real('setImmediate') ?? setRealTimeout

/** Resolves once ticks and microtasks have run, and unhandled rejections have been announced. */
export const nextTurn = (): Promise<void> => new NativePromise(resolve => setRealImmediate(() => resolve()))

const { performance: clock, Date: NativeDate } = globalThis

/** The real time in milliseconds, from some moment in the past. */
export const now: () => number = clock?.now.bind(clock) ?? NativeDate.now

/** The real time in milliseconds since 1970. */
export const dateNow = NativeDate.now

/** The end of a wait. Node's timers have a clock of their own. */
export interface Deadline {
  time: number
  onClockOfTimers: number
}

export function deadlineIn(milliseconds: number): Deadline {
  const timer = setRealTimeout(() => {}, 1)
  clearRealTimeout(timer)
  return { time: now() + milliseconds, onClockOfTimers: Number(read(timer, '_idleStart')) + milliseconds }
}

/**
 * Waits for a turn, and then while `isBusy`, for at most `limit` milliseconds or until `isOver`. Returns whether it
 * is still busy.
 */
export async function waitWhile(
  isBusy: (deadline: Deadline) => boolean | Promise<boolean>,
  limit: number,
  isOver?: () => boolean,
): Promise<boolean> {
  let isLate = false
  const deadline = deadlineIn(limit)
  const timer = setRealTimeout(() => (isLate = true), limit)
  for (;;) {
    await nextTurn()
    const answer = isBusy(deadline)
    const isStillBusy = typeof answer === 'boolean' ? answer : await answer
    if (isLate || !isStillBusy || isOver?.()) {
      clearRealTimeout(timer)
      return isStillBusy
    }
    await new NativePromise(resolve => setRealTimeout(resolve, 1))
  }
}

/** Waits for `promise`, but for no more than `limit` milliseconds. */
export async function waitAtMost(promise: PromiseLike<unknown>, limit: number): Promise<void> {
  let timer: ReturnType<typeof setRealTimeout> | undefined
  try {
    await new NativePromise((resolve, reject) => {
      timer = setRealTimeout(resolve, limit)
      promise.then(resolve, reject)
    })
  } finally {
    clearRealTimeout(timer)
  }
}

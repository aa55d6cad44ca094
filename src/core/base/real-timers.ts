import { builtin } from './node'
import { NativePromise } from './promises'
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

/** Waits for a turn, and then while `isBusy`, which gets the timer of the limit. Returns whether it is still busy. */
export async function waitWhile(isBusy: (deadline: object) => boolean, limit: number): Promise<boolean> {
  let isLate = false
  const deadline = setRealTimeout(() => (isLate = true), limit)
  for (;;) {
    await nextTurn()
    const isStillBusy = isBusy(deadline)
    if (isLate || !isStillBusy) {
      clearRealTimeout(deadline)
      return isStillBusy
    }
    await new NativePromise(resolve => setRealTimeout(resolve, 1))
  }
}

/** Waits for `promise`, but for no more than `limit` milliseconds. Returns whether it has been fulfilled. */
export async function waitAtMost(promise: PromiseLike<unknown>, limit: number): Promise<boolean> {
  let timer: ReturnType<typeof setRealTimeout> | undefined
  try {
    return await new NativePromise<boolean>((resolve, reject) => {
      timer = setRealTimeout(() => resolve(false), limit)
      promise.then(() => resolve(true), reject)
    })
  } finally {
    clearRealTimeout(timer)
  }
}

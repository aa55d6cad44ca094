import { builtin } from './node'
import { read } from './values'

const source = builtin('timers', 'setTimeout', 'clearTimeout', 'setImmediate') ?? globalThis

// Taken as this module loads. If fake timers came even earlier, their clock keeps the originals.
function real<Name extends 'setTimeout' | 'clearTimeout' | 'setImmediate'>(
  name: Name,
): (typeof globalThis)[Name] {
  return (read(read(source[name], 'clock'), `_${name}`) ?? source[name]) as (typeof globalThis)[Name]
}

export const setRealTimeout = real('setTimeout')
export const clearRealTimeout = real('clearTimeout')
const setRealImmediate = real('setImmediate') ?? setRealTimeout

export const pause = (ms: number): Promise<void> => new Promise(resolve => setRealTimeout(resolve, ms))

/** Resolves once ticks and microtasks have run, and unhandled rejections have been announced. */
export const nextTurn = (): Promise<void> => new Promise(resolve => setRealImmediate(() => resolve()))

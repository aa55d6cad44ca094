import { patch } from './patch'

/** A stack recorded at the call of a check, where the test's line can still be seen. */
export type CallSite = Error

// The class is taken as this module loads, since a test may replace the global.
export const NativeError = Error

/** Records up to `depth` frames, whatever limit the runner has set. Each frame costs time. */
export function callSite(depth = 16): CallSite {
  const undo = patch('Error.stackTraceLimit', NativeError, 'stackTraceLimit', { value: depth })
  const site = new NativeError()
  undo()
  return site
}

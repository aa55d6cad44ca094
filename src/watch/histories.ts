// The histories of the running test, or of the open checks if there is no guard.
import { shared } from '../core/base/shared'
import { isObject } from '../core/base/values'
import { History } from './history'

// The history of an object goes with that object, so those that nobody holds cost nothing for long.
const state = shared<{
  ofObjects?: WeakMap<object, History> | undefined
  ofOthers?: Map<unknown, History> | undefined
}>('histories', () => ({}))

export function historyOf(exception: unknown, history = new History()): History {
  const known = isObject(exception) ? (state.ofObjects ??= new WeakMap()) : (state.ofOthers ??= new Map())
  const key = exception as object
  if (!known.has(key)) known.set(key, history)
  return known.get(key) as History
}

/** Ends all histories, but for those of the exceptions that may still be reported. */
export function endHistories(kept: { exception: unknown; history: History }[] = []): void {
  state.ofObjects = state.ofOthers = undefined
  for (const { exception, history } of kept) if (isObject(exception)) historyOf(exception, history)
}

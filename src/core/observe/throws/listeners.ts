// Who wants to hear of exceptions before anything catches them: the guard, and checks with `caught: true`.
import { shared } from '../../base/shared'
import type { Throw } from './classify'

export type Scope = 'crashes' | 'all'

/** Costs time, and may answer with nothing if the exception is outside `scope`. */
type Look = (scope: Scope) => Throw | undefined

interface Place {
  /** How many frames the debugger has had to describe, which is what an exception costs. */
  depth: number
  isPolled: () => boolean
}

export type ThrowListener = (look: Look, place: Place) => void

/** One way to see exceptions before anything catches them. */
export interface ThrowWatcher {
  name: 'inspector' | 'plugin'
  /** It is called again whenever a listener joins. */
  start(): void
  stop(): void
  /** Whether a poller is to be recognised after an `await` too, which slows async code down. */
  traceAwaits(isOn: boolean): void
}

export const throwListeners = shared('throw-listeners', () => new Set<ThrowListener>())

/** Call it in the async context of the code that throws. */
export function emitThrow(look: Look, place: Place): void {
  let seen: Throw | undefined
  for (const listener of throwListeners) listener(scope => (seen ??= look(scope)), place)
}

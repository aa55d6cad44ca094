// Chooses the way in which exceptions are seen, and keeps it on while anyone listens.
import { shared } from '../../base/shared'
import { DEBUGGER } from './debugger'
import { type ThrowListener, throwListeners, type ThrowWatcher } from './listeners'
import { hasInspector } from './session'

const state = shared<{ watcher?: ThrowWatcher }>('throws', () => ({}))

/** The plugin's instrumentation takes the debugger's place. */
export function useThrowWatcher(watcher: ThrowWatcher): void {
  state.watcher = watcher
}

export const throwWatcher = (): ThrowWatcher | undefined =>
  state.watcher ?? (hasInspector ? DEBUGGER : undefined)

/** Why exceptions cannot be seen before they are caught here, or nothing if they can. */
export const throwsObstacle = (): string | undefined =>
  throwWatcher()
    ? undefined
    : 'needs the plugin expect-no-throw/vitest/plugin in Node or Chromium, or else the inspector of Node 20.16, 22.3 or newer.'

export function watchThrows(listener: ThrowListener): void {
  throwListeners.add(listener)
  throwWatcher()?.start()
}

export function unwatchThrows(listener: ThrowListener): void {
  throwListeners.delete(listener)
  if (throwListeners.size === 0) throwWatcher()?.stop()
}

// Exceptions are seen before anything catches them by instrumented code, or else by the debugger while anyone asks.
import type { Undo } from '../core/base/patch'
import { shared } from '../core/base/shared'
import { renewPauses, watchDebugger } from './inspector'
import { hasInspector } from './inspector/session'
import { wantedScope } from './subscribers'

export const throwSources = shared('throw-sources', () => ({
  isInstrumented: false,
  undoDebugger: undefined as Undo | undefined,
}))

/** Why exceptions cannot be seen before they are caught here, or nothing if they can. */
export const throwsObstacle = (): string | undefined =>
  throwSources.isInstrumented || hasInspector
    ? undefined
    : 'needs the plugin expect-no-throw/vitest/plugin in Node or Chromium, or else the inspector of Node 20.16, 22.3 or newer.'

export const usesDebugger = (): boolean => hasInspector && !throwSources.isInstrumented

/** Call it when the `caughtScope` of a subscriber has changed, or one has come or gone. */
export function watchThrowsAsNeeded(): void {
  if (wantedScope() && usesDebugger()) {
    throwSources.undoDebugger ??= watchDebugger()
    renewPauses()
  } else {
    throwSources.undoDebugger?.()
    throwSources.undoDebugger = undefined
  }
}

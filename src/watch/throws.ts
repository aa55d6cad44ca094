// Exceptions are seen before anything catches them by instrumented code, and by the debugger while anyone asks.
import type { Undo } from '../core/base/patch'
import { shared } from '../core/base/shared'
import { renewPauses, watchDebugger } from './inspector'
import { hasInspector } from './inspector/session'
import type { Hooks } from './instrumented/hooks'
import { wantedScope } from './subscribers'

export const throwSources = shared('throw-sources', () => ({
  /** What instrumented code calls, if there is any. */
  hooks: undefined as Hooks | undefined,
  /** Whether the debugger is to watch for the guard too. */
  servesGuard: true,
  undoDebugger: undefined as Undo | undefined,
}))

/** Why exceptions cannot be seen before they are caught here, or nothing if they can. */
export const throwsObstacle = (): string | undefined =>
  throwSources.hooks || hasInspector
    ? undefined
    : 'needs the plugin expect-no-throw/vitest/plugin in Node or Chromium, or else the inspector of Node 20.16, 22.3 or newer.'

/** A check always has the debugger where there is one, since that sees what passes through no instrumented file. */
export const guardUsesDebugger = (): boolean => hasInspector && throwSources.servesGuard

/** Call it when the `caughtScope` of a subscriber has changed, or one has come or gone. */
export function watchThrowsAsNeeded(): void {
  if (hasInspector && wantedScope('inspector')) {
    throwSources.undoDebugger ??= watchDebugger(throwSources.hooks)
    renewPauses()
  } else {
    throwSources.undoDebugger?.()
    throwSources.undoDebugger = undefined
  }
}

// Chooses the source that sees exceptions before anything catches them, and keeps it on while anyone asks.
import { shared } from '../core/base/shared'
import { DEBUGGER } from './inspector'
import { hasInspector } from './inspector/session'
import { wantedScope } from './subscribers'
import type { ThrowSource } from './throw-source'

const state = shared<{ source?: ThrowSource }>('throw-source', () => ({}))

/** The plugin's instrumentation takes the debugger's place. */
export function useThrowSource(source: ThrowSource): void {
  state.source = source
}

export const throwSource = (): ThrowSource | undefined =>
  state.source ?? (hasInspector ? DEBUGGER : undefined)

/** Why exceptions cannot be seen before they are caught here, or nothing if they can. */
export const throwsObstacle = (): string | undefined =>
  throwSource()
    ? undefined
    : 'needs the plugin expect-no-throw/vitest/plugin in Node or Chromium, or else the inspector of Node 20.16, 22.3 or newer.'

/** Call it when the `caughtScope` of a subscriber has changed, or one has come or gone. */
export function watchThrowsAsNeeded(): void {
  if (wantedScope()) throwSource()?.start()
  else throwSource()?.stop()
}

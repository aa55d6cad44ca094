// Picks the guard's sources for the place where Vitest runs the tests.
import type { RunnerTestCase } from 'vitest'
import { isBrowser } from '../../core/base/node'
import { bindToCurrentTest, browserSources, prepareBrowser } from '../../guard/sources/browser'
import type { Guard } from '../../guard/policy/guard'
import type { Settings } from '../../guard/policy/settings'
import type { Sources } from '../../guard/policy/sources'
import { listenToInstrumentedCode, recognisesCrashes } from '../../guard/sources/instrumented'
import { nodeSources, prepareNode, requireTracker } from '../../guard/sources/node'
import { VITEST } from '../internals/worker'
import type { Provided } from '../provided'

export type SourcesFor = (settings: Settings) => Sources<Guard<RunnerTestCase>>

/** Call it once, before the first test file loads. Returns what makes the sources for each file. */
export function prepareEnvironment(provided: Provided | undefined): SourcesFor {
  const { isInstrumented = false, isDebugging = false } = provided ?? {}
  if (isInstrumented && recognisesCrashes())
    listenToInstrumentedCode(isBrowser ? bindToCurrentTest : undefined)
  if (isBrowser) {
    prepareBrowser()
    // The plugin has said already that it does not recognise the crashes of another engine.
    const watchesCrashes = !isInstrumented || recognisesCrashes()
    return settings => browserSources(settings, { watchesCrashes, isDebugging })
  }
  const tracker = requireTracker('vitest')
  prepareNode()
  return settings => nodeSources(tracker, VITEST, settings)
}

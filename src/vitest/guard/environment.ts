// Prepares the guard for the place where Vitest runs the tests.
import { isBrowser } from '../../core/base/node'
import { browserEnvironment } from '../../guard/browser'
import type { Environment } from '../../guard/environment'
import { nodeEnvironment, prepareNode, requireTracker } from '../../guard/node'
import { listenToInstrumentedCode, recognisesCrashes } from '../../watch/instrumented'
import { startBrowserTracker } from '../../watch/work/browser/tracker'
import { VITEST } from '../internals/worker'
import type { Provided } from '../provided'

/** Call it once, before the first test file loads. */
export function prepareEnvironment(provided: Provided | undefined): Environment {
  const { isInstrumented = false, isDebugging = false } = provided ?? {}
  const seesInstrumentedCode = isInstrumented && recognisesCrashes()
  if (isBrowser) {
    const tracker = startBrowserTracker()
    if (seesInstrumentedCode) listenToInstrumentedCode(handler => tracker.bindHandler(handler))
    // The plugin has said already that it does not recognise the crashes of another engine.
    const canSeeCrashes = !isInstrumented || seesInstrumentedCode
    return browserEnvironment(tracker, VITEST, { canSeeCrashes, isDebugging })
  }
  if (seesInstrumentedCode) listenToInstrumentedCode()
  const tracker = requireTracker('vitest')
  prepareNode()
  return nodeEnvironment(tracker, VITEST)
}

// Prepares the guard for the place where Vitest runs the tests.
import { isBrowser } from '../../core/base/node'
import { undoAll } from '../../core/base/patch'
import type { Environment } from '../../guard/environment'
import { nodeEnvironment, prepareNode, requireTracker } from '../../guard/node'
import { listenToInstrumentedCode, recognisesCrashes } from '../../watch/instrumented'
import { watchRejections } from '../../watch/window/rejections'
import { startBrowserTracker } from '../../watch/work/browser/tracker'
import { VITEST } from '../internals/worker'
import type { Provided } from '../provided'

// It is taken before a test can mock the console.
const print = console.error.bind(console)

/** Call it once, before the first test file loads. */
export function prepareEnvironment(provided: Provided | undefined): Environment {
  const { isInstrumented = false, isDebugging = false } = provided ?? {}
  const seesInstrumentedCode = isInstrumented && recognisesCrashes()
  if (!isBrowser) {
    if (seesInstrumentedCode) listenToInstrumentedCode()
    const tracker = requireTracker('vitest')
    prepareNode()
    return nodeEnvironment(tracker, VITEST)
  }

  const tracker = startBrowserTracker()
  if (seesInstrumentedCode) listenToInstrumentedCode(handler => tracker.bindHandler(handler))
  return {
    tracker,
    // Vitest has taken its timers before the tracker wraps them.
    runner: { ...VITEST, alwaysSetsTimers: false },
    // The plugin has said already that it does not recognise the crashes of another engine.
    canSeeCrashes: !isInstrumented || seesInstrumentedCode,
    debug: isDebugging ? line => print(`EXPECT-NO-THROW: ${line}`) : undefined,
    install: leftovers => undoAll([watchRejections(tracker), () => leftovers.close()]),
  }
}

// Prepares the guard for the place where Vitest runs the tests.
import { isBrowser } from '../../core/base/node'
import { undoAll } from '../../core/base/patch'
import { filePathOf, relativePath } from '../../core/base/paths'
import type { Environment } from '../../guard/environment'
import { nodeEnvironment, prepareNode, requireTracker } from '../../guard/node'
import { recognisesCrashes, watchInstrumentedCode } from '../../watch/instrumented'
import { throwSources } from '../../watch/throws'
import { watchRejections } from '../../watch/window/rejections'
import { watchWorkers } from '../../watch/window/workers'
import { handlersFor } from '../../watch/work/browser/requests'
import { startBrowserTracker } from '../../watch/work/browser/tracker'
import { IMPORT } from '../../watch/work/work'
import { exclusionTest } from '../exclusions'
import { muteErrorLog } from '../internals/error-log'
import { VITEST, workerState } from '../internals/worker'
import type { Provided } from '../provided'

// It is taken before a test can mock the console.
const print = console.error.bind(console)

/** Call it once, before the first test file loads. The sources that it installs serve all files of the worker. */
export function prepareEnvironment(provided: Provided | undefined): Environment {
  const { crashSource = 'inspector', isDebugging = false } = provided ?? {}
  const isInstrumented = (crashSource === 'plugin' || crashSource === 'both') && recognisesCrashes()
  // The plugin has said already where it sees no crashes.
  const canSeeCrashes = isInstrumented || crashSource === 'inspector'
  if (!isBrowser) {
    if (isInstrumented) watchInstrumentedCode()
    throwSources.servesGuard = !isInstrumented || crashSource === 'both'
    const tracker = requireTracker('vitest')
    prepareNode()
    return { ...nodeEnvironment(tracker, VITEST), canSeeCrashes }
  }

  const tracker = startBrowserTracker()
  watchWorkers()
  if (provided && isInstrumented) {
    const isExcluded = exclusionTest(provided.exclusions)
    const { root } = workerState().config
    watchInstrumentedCode({
      bind: handler => tracker.bindHandler(handler),
      trackImport: () => handlersFor(tracker, IMPORT),
      isUnreadable: url => isExcluded(filePathOf(url, root), relativePath(root, url)),
    })
  }
  return {
    tracker,
    // Vitest has taken its timers before the tracker wraps them.
    runner: { ...VITEST, alwaysSetsTimers: false },
    canSeeCrashes,
    debug: isDebugging ? line => print(`EXPECT-NO-THROW: ${line}`) : undefined,
    install: leftovers => undoAll([watchRejections(tracker), muteErrorLog(), () => leftovers.close()]),
  }
}

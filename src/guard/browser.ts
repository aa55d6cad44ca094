// The guard in a browser.
import { undoAll } from '../core/base/patch'
import { watchRejections } from '../watch/window/rejections'
import type { BrowserTracker } from '../watch/work/browser/tracker'
import type { Environment } from './environment'
import type { Runner } from './runner'

// It is taken before a test can mock the console.
const print = console.error.bind(console)

export function browserEnvironment(
  tracker: BrowserTracker,
  runner: Runner,
  { canSeeCrashes, isDebugging }: { canSeeCrashes: boolean; isDebugging: boolean },
): Environment {
  return {
    tracker,
    // The runner has taken its timers before the tracker wraps them.
    runner: { ...runner, alwaysSetsTimers: false },
    canSeeCrashes,
    debug: isDebugging ? line => print(`EXPECT-NO-THROW: ${line}`) : undefined,
    install(leftovers) {
      function endFile(): void {
        leftovers.noteLeftBehind()
        leftovers.close()
      }
      return undoAll([watchRejections(tracker), endFile])
    },
  }
}

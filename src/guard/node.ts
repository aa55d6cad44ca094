// The guard in Node.
import { builtin } from '../core/base/node'
import { undoAll } from '../core/base/patch'
import { usageError } from '../core/verdict/usage-error'
import { watchExit } from '../watch/exit'
import { watchProcess } from '../watch/process'
import { standInForRunner } from '../watch/process/stand-in'
import { wrapBatchedCallbacks } from '../watch/work/node/batched-callbacks'
import { NO_TRACKING } from '../watch/work/node/node-apis'
import { hidePromiseMarks } from '../watch/work/node/promise-marks'
import { type NodeTracker, nodeTracker } from '../watch/work/node/tracker'
import type { Environment } from './environment'
import { nameTestInLateMessages, stopWatchingLateWork, watchLateWork } from './late-work'
import { wrapNodeModules } from './node-modules'
import type { Runner } from './runner'

const debuglog = builtin('util', 'debuglog')?.debuglog?.('expect-no-throw')

/** Refuses to load where the guard could not watch, as in Bun. */
export function requireTracker(runner: string): NodeTracker {
  const tracker = nodeTracker()
  if (tracker) return tracker
  throw usageError(`expect-no-throw/${runner}/guard ${NO_TRACKING} Here, use expect-no-throw/${runner}.`)
}

/** Wraps `requestAnimationFrame` for good, so that a library which keeps it as it loads gets the wrapper. */
export function wrapFramesEarly(): void {
  const tracker = nodeTracker()
  if (tracker) wrapBatchedCallbacks(tracker)
}

/** Call it before the test file loads, whose modules may keep the functions that this wraps. */
export function prepareNode(): void {
  wrapNodeModules()
  wrapFramesEarly()
}

export function nodeEnvironment(tracker: NodeTracker, runner: Runner): Environment {
  return {
    tracker,
    runner,
    canSeeCrashes: true,
    debug: debuglog?.enabled ? line => debuglog('%s', line) : undefined,
    install(leftovers) {
      stopWatchingLateWork()
      // This stand-in stays, as that of the setup line does. It passes calls on while nobody subscribes.
      watchExit()
      return undoAll([
        // This comes last, when the rest has been undone.
        () => watchLateWork(tracker, runner, leftovers),
        tracker.install(),
        watchProcess(tracker),
        standInForRunner(tracker.node.process, runner),
        nameTestInLateMessages(tracker, runner),
        hidePromiseMarks(),
      ])
    },
  }
}

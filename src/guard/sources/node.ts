// The sources of the guard in Node.
import { builtin } from '../../core/base/node'
import { NO_TRACKING } from '../../core/observe/work/node-apis'
import { type Tracker, workTracker } from '../../core/observe/work/tracker'
import { usageError } from '../../core/verdict/verdict'
import type { Guard } from '../policy/guard'
import type { Settings } from '../policy/settings'
import type { Sources } from '../policy/sources'
import { AsyncHooks, wrapFramesEarly } from './async-hooks'
import { linkToChecks } from './checks'
import { watchCrashes } from './crashes'
import { watchExit } from './exit'
import { functionNameOf, recordFunctionNames } from './function-names'
import { wrapNodeModules } from './node-modules'
import { watchProcess } from './process'
import { hidePromiseMarks } from './promise-marks'
import type { Runner } from './runner'
import { watchWindow } from './window'
import { watchZones } from './zone'

const debuglog = builtin('util', 'debuglog')?.debuglog('expect-no-throw')

/** Refuses to load where the guard could not watch, as in Bun. */
export function requireTracker(runner: string): Tracker {
  const tracker = workTracker()
  if (tracker) return tracker
  throw usageError(`expect-no-throw/${runner}/guard ${NO_TRACKING} Here, use expect-no-throw/${runner}.`)
}

/** Call it before the test file loads, whose modules may keep the functions that this wraps. */
export function prepareNode(): void {
  wrapNodeModules()
  wrapFramesEarly()
}

export function nodeSources<Test extends object>(
  tracker: Tracker,
  runner: Runner<Test>,
  settings: Settings,
): Sources<Guard<Test>> {
  const work = new AsyncHooks(tracker, runner, settings)
  return {
    work,
    functionNameOf,
    debug: debuglog?.enabled ? line => debuglog('%s', line) : undefined,
    installers: [
      guard => work.install(guard),
      watchZones,
      watchCrashes,
      guard => watchProcess(guard, tracker.node.process, runner),
      watchWindow,
      watchExit,
      hidePromiseMarks,
      recordFunctionNames,
      linkToChecks,
    ],
  }
}

// Which files of a worker are guarded, and when the guard of each begins and ends.
import type { RunnerTestFile } from 'vitest'
import { isBrowser } from '../../core/base/node'
import { shared } from '../../core/base/shared'
import { usageError } from '../../core/verdict/usage-error'
import { wrapNodeModules } from '../../guard/node-modules'
import { defaultSettings, withOptions } from '../../guard/policy/settings'
import { loadingFile } from '../../guard/state'
import { wrapChaiAssertions } from '../../guard/throw-assertions'
import { throwSources } from '../../watch/throws'
import { NO_TRACKING } from '../../watch/work/node/node-apis'
import { nodeTracker } from '../../watch/work/node/tracker'
import { beforeEveryAttempt, beforeEveryFile, type RunnerClass } from '../internals/runner'
import { type Api, hasImported, isLoadingSetupFiles, workerState } from '../internals/worker'
import { type Provided, providedTo, setStatus } from '../provided'
import { worker } from '../register'
import { prepareEnvironment } from './environment'
import { wrapSharedFixtures } from './fixtures'
import { GuardedFile } from './results'

// Without isolation, one worker runs many files and loads this module once.
const scope = shared('vitest-guard', () => ({
  isInstalled: false,
  everyFile: false,
  isRequired: false,
  files: new WeakSet<object>(),
}))

const ENTRY = /[\\/]vitest-guard\.mjs/

const isGuarded = (file: RunnerTestFile): boolean =>
  scope.everyFile || scope.files.has(file) || hasImported([file.filepath], ENTRY)

/** Without the command, a project that loads the guard entry has the debugger. With it, it must not see less. */
function keepDebuggerOfEntry(file: RunnerTestFile): void {
  if (isBrowser || throwSources.servesGuard) return
  if (!scope.isRequired && !hasImported([file.filepath, ...workerState().config.setupFiles], ENTRY)) return
  throwSources.servesGuard = true
  wrapNodeModules()
}

const NEEDS_RUNNER =
  'needs the default runner of Vitest, and before Vitest 4.1 an import rather than a require.'

function install(api: Api, runnerClass: RunnerClass, provided: Provided | undefined): void {
  const environment = prepareEnvironment(provided)
  function resetSettings(): void {
    loadingFile.settings = withOptions(defaultSettings(), provided?.options ?? {})
  }
  resetSettings()
  for (const test of [api.test, api.it]) wrapSharedFixtures(test)

  beforeEveryFile(runnerClass, file => {
    // Vitest reports no end for a file that does not run, so nothing would stop its guard.
    const willRun = file.result?.state !== 'fail' && file.mode !== 'skip' && file.mode !== 'todo'
    if (provided?.isOfCommand) keepDebuggerOfEntry(file)
    worker.guarded = willRun && isGuarded(file) ? new GuardedFile(file, environment, provided) : undefined
    if (worker.guarded) setStatus(file, { isGuarded: true })
    // The guard keeps this file's settings. Those of the next start anew, and its setup files run again.
    resetSettings()
  })
  beforeEveryAttempt(runnerClass, test => {
    if (!worker.guarded) return
    wrapChaiAssertions(api.chai.Assertion)
    worker.guarded.beginAttempt(test)
  })
}

/** Guards the file that is being loaded, or every file if that is a setup file. */
export function guardFiles(
  api: Api,
  runnerClass: RunnerClass | undefined,
  { isRequired = false } = {},
): void {
  scope.isRequired ||= isRequired
  const { current, config } = workerState()
  const provided = providedTo(api)
  const canRun = runnerClass !== undefined && !config.runner

  // The plugin serves all projects alike, so it leaves one that it cannot guard with the matchers, and says so.
  if (provided && (!canRun || !(isBrowser || nodeTracker()))) {
    loadingFile.hasNoGuard = true
    const obstacle = `Only the matchers work there, because the guard ${canRun ? NO_TRACKING : NEEDS_RUNNER}`
    if (current) setStatus(current.file, { isGuarded: false, obstacle })
    return
  }
  if (!canRun)
    throw usageError(`expect-no-throw/vitest/guard ${NEEDS_RUNNER} Otherwise, use expect-no-throw/vitest.`)
  if (current?.result?.startTime && !worker.guarded)
    throw usageError(
      'expect-no-throw/vitest/guard was loaded inside a test. Import it at the top of the file.',
    )
  if (isLoadingSetupFiles()) scope.everyFile = true
  else if (current) scope.files.add(current.file)
  if (scope.isInstalled) return
  install(api, runnerClass, provided)
  scope.isInstalled = true
}

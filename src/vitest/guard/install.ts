// Which files of a worker are guarded, and when the guard of each begins and ends.
import type { RunnerTestFile } from 'vitest'
import { shared } from '../../core/base/shared'
import { usageError } from '../../core/verdict/usage-error'
import { defaultSettings, withOptions } from '../../guard/policy/settings'
import { loadingFile } from '../../guard/state'
import { wrapChaiAssertions } from '../../guard/throw-assertions'
import { beforeEveryAttempt, beforeEveryFile, type RunnerClass } from '../internals/runner'
import { type Api, hasImported, isLoadingSetupFiles, workerState } from '../internals/worker'
import { type Provided, PROVIDED_KEY } from '../provided'
import { worker } from '../register'
import { prepareEnvironment } from './environment'
import { wrapSharedFixtures } from './fixtures'
import { GuardedFile } from './results'

// Without isolation, one worker runs many files and loads this module once.
const scope = shared('vitest-guard', () => ({
  isInstalled: false,
  everyFile: false,
  files: new WeakSet<object>(),
}))

const isGuarded = (file: RunnerTestFile): boolean =>
  scope.everyFile || scope.files.has(file) || hasImported(file, /[\\/]vitest-guard\.mjs/)

function install(api: Api, runnerClass: RunnerClass): void {
  const provided = api.inject(PROVIDED_KEY as never) as Provided | undefined
  const environment = prepareEnvironment(provided)
  function resetSettings(): void {
    loadingFile.settings = withOptions(defaultSettings(), provided?.options ?? {})
  }
  resetSettings()
  for (const test of [api.test, api.it]) wrapSharedFixtures(test)

  beforeEveryFile(runnerClass, file => {
    // Vitest reports no end for a file that does not run, so nothing would stop its guard.
    const willRun = file.result?.state !== 'fail' && file.mode !== 'skip' && file.mode !== 'todo'
    worker.guarded = willRun && isGuarded(file) ? new GuardedFile(file, environment) : undefined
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
export function guardFiles(api: Api, runnerClass: RunnerClass | undefined): void {
  const { current, config } = workerState()
  if (!runnerClass || config.runner) {
    throw usageError(
      'expect-no-throw/vitest/guard needs the default runner of Vitest, and before Vitest 4.1 an import rather than a require. Otherwise, use expect-no-throw/vitest.',
    )
  }
  if (current?.result?.startTime && !worker.guarded)
    throw usageError(
      'expect-no-throw/vitest/guard was loaded inside a test. Import it at the top of the file.',
    )
  if (isLoadingSetupFiles()) scope.everyFile = true
  else if (current) scope.files.add(current.file)
  if (scope.isInstalled) return
  install(api, runnerClass)
  scope.isInstalled = true
}

// Which files of a worker are guarded, and when the guard of each begins and ends.
import type { RunnerTestFile } from 'vitest'
import { prepareForGuarding, vetRuntime } from '../../guard/api'
import { guarding } from '../../guard/guard'
import { defaultSettings } from '../../guard/settings'
import { followChai } from '../../guard/throw-assertions'
import { shared } from '../../core/base/shared'
import { usageError } from '../../core/verdict/verdict'
import { GuardedFile } from './results'
import type { Api, RunnerClass } from '../internals'
import { beforeEveryTask, hasImported, isLoadingSetupFiles, workerState } from '../internals'
import { worker } from '../register'

// Without isolation, one worker runs many files and loads this module once.
const scope = shared('vitest-guard', () => ({
  isInstalled: false,
  everyFile: false,
  files: new WeakSet<object>(),
}))

const isGuarded = (file: RunnerTestFile): boolean =>
  scope.everyFile || scope.files.has(file) || hasImported(file, /[\\/]vitest-guard\.mjs/)

function install({ chai }: Api, runnerClass: RunnerClass): void {
  let guarded: GuardedFile | undefined
  beforeEveryTask(runnerClass, {
    file(file) {
      // Vitest tells of no end for a file that does not run.
      const willRun = file.result?.state !== 'fail' && file.mode !== 'skip' && file.mode !== 'todo'
      guarded = worker.guard = willRun && isGuarded(file) ? new GuardedFile(file) : undefined
      // The setup files run again for the next file.
      if (!guarded) guarding.settings = defaultSettings()
    },
    attempt(test) {
      if (guarded) followChai(chai.Assertion)
      guarded?.beginAttempt(test)
    },
  })
}

/** Guards the file that is being loaded, or every file if that is a setup file. */
export function guardFiles(api: Api, runnerClass: RunnerClass | undefined): void {
  vetRuntime('vitest')
  const { current, config } = workerState()
  if (!runnerClass || config.runner) {
    throw usageError(
      'expect-no-throw/vitest/guard needs the default runner of Vitest, and before Vitest 4.1 an import rather than a require. Otherwise, use expect-no-throw/vitest.',
    )
  }
  if (current?.result?.startTime && !worker.guard)
    throw usageError(
      'expect-no-throw/vitest/guard was loaded inside a test. Import it at the top of the file.',
    )
  if (isLoadingSetupFiles()) scope.everyFile = true
  else if (current) scope.files.add(current.file)
  if (scope.isInstalled) return
  scope.isInstalled = true
  prepareForGuarding(api.expect)
  install(api, runnerClass)
}

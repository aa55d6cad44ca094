import { Object } from '../core/base/intrinsics'
import type { Named } from '../core/base/types'
import { usageError } from '../core/verdict/usage-error'
import { wrapFramesEarly } from './node'
import { allowanceProblem, type GuardOptions, optionsProblem } from './options'
import { settingsProblem, withOptions } from './policy/settings'
import { currentGuard, loadingFile } from './state'

/**
 * Excuses an exception for the running test. Call it in the test or in a `beforeEach`.
 *
 * @example
 * test('goes on when the disk is full', () => {
 *   allowException(DiskFullError)
 *   autosave()
 * })
 */
export function allowException(named: Named, ...more: never[]): void {
  const problem =
    more.length > 0 ? 'it takes one argument. Put several exceptions in a list.' : allowanceProblem(named)
  if (problem !== undefined) throw usageError(`allowException: ${problem}`)
  if (loadingFile.hasNoGuard) return
  const record = currentGuard()?.currentTest()
  if (!record) {
    throw usageError(
      'allowException: no guarded test is running. Call it in a test or a beforeEach, or write configureGuard({ allow }) for the whole file.',
    )
  }
  record.allowed.push(named)
}

/**
 * Configures the guard for this file, or from a setup file for every file.
 *
 * @example
 * configureGuard({ allow: /ResizeObserver loop/, leftovers: 'cancel' })
 */
export function configureGuard(options: GuardOptions): void {
  const guard = currentGuard()
  const { settings } = guard ?? loadingFile
  const problem = optionsProblem(options) ?? settingsProblem(withOptions(settings, options))
  if (problem !== undefined) throw usageError(`configureGuard: ${problem}`)
  Object.assign(settings, withOptions(settings, options))
  if (options.allow !== undefined) settings.allowed.push(options.allow)
  // A setup file may have made a DOM since the guard loaded, and its frames have to be known to be cancelled.
  if (settings.leftovers !== 'leave') wrapFramesEarly()
  guard?.applySettings()
}

import type { Named } from '../core/base/types'
import { isPlainObject } from '../core/base/values'
import { matchesEverything, namedMisuse } from '../matchers/check/misuse'
import { trackingObstacle } from '../core/observe/work/node-apis'
import { describeValue } from '../core/verdict/describe'
import { usageError } from '../core/verdict/verdict'
import { guarding } from './guard'

interface GuardOptions {
  /** Exceptions that turn no test of the file red. Calls add up. */
  allow?: Named | undefined
  /** `false` keeps to stray exceptions, and opens no inspector. Default: true. */
  crashes?: boolean | undefined
}

function allowanceMisuse(named: unknown): string | undefined {
  if (named === undefined) return "name the exception that is allowed, as in allowException('disk full')."
  if (!matchesEverything(named)) return namedMisuse(named)
  return `${describeValue(named)} would allow every exception, so the guard could not fail. Name a class, a message or a field.`
}

function optionsMisuse(options: unknown): string | undefined {
  if (!isPlainObject(options))
    return `the options must be an object, such as { allow: /ResizeObserver/ }, but they are ${describeValue(options)}.`
  const { allow, crashes, ...others } = options
  const [unknown] = Object.keys(others)
  if (unknown !== undefined)
    return `there is no option ${describeValue(unknown)}. The options are allow and crashes.`
  if (crashes !== undefined && typeof crashes !== 'boolean')
    return `the option crashes must be true or false, but it is ${describeValue(crashes)}.`
  return allow === undefined ? undefined : allowanceMisuse(allow)
}

/** Excuses an exception for the running test. Call it in the test or in a `beforeEach`. */
export function allowException(named: Named, ...more: never[]): void {
  const problem =
    more.length > 0 ? 'it takes one argument. Put several exceptions in a list.' : allowanceMisuse(named)
  if (problem !== undefined) throw usageError(`allowException: ${problem}`)
  const account = guarding.guard?.askingTest()
  if (!account) {
    throw usageError(
      'allowException: no guarded test is running. Call it in a test or a beforeEach, or write configureGuard({ allow }) for the whole file.',
    )
  }
  account.allowed.push(named)
}

/** Configures the guard for this file, or from a setup file for every file. */
export function configureGuard(options: GuardOptions): void {
  const problem = optionsMisuse(options)
  if (problem !== undefined) throw usageError(`configureGuard: ${problem}`)
  const { settings, guard } = guarding
  if (options.allow !== undefined) settings.allowed.push(options.allow)
  settings.crashes = options.crashes ?? settings.crashes
  guard?.watchCrashesAsConfigured()
}

/** Refuses to load where the guard could not watch, as in a browser. */
export function vetRuntime(runner: string): void {
  const obstacle = trackingObstacle()
  if (obstacle === undefined) return
  throw usageError(
    `expect-no-throw/${runner}/guard ${obstacle} In browser mode and other such places, use expect-no-throw/${runner}.`,
  )
}

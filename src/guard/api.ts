import type { Named } from '../core/base/types'
import { isPlainObject } from '../core/base/values'
import { BOOLEAN, fieldsProblem, MILLISECONDS, type OptionRule } from '../core/base/option-rules'
import { matchesEverything, namedProblem } from '../matchers/check/usage'
import { followBatchedCallbacks } from '../core/observe/work/batched-callbacks'
import { trackingObstacle } from '../core/observe/work/node-apis'
import { theTracker } from '../core/observe/work/tracker'
import { describeValue } from '../core/verdict/describe'
import { usageError } from '../core/verdict/verdict'
import { guarding } from './guard'
import { compareWithoutMarks } from './promise-marks'
import { followNodeAssert } from './throw-assertions'

interface GuardOptions {
  /** Exceptions that turn no test of the file red. Calls add up. */
  allow?: Named | undefined
  /** `false` keeps to stray exceptions, and opens no inspector. Default: true. */
  crashes?: boolean | undefined
  /** A failed assertion counts though something catches it. Default: false. */
  assertions?: boolean | undefined
  /** How long the end of a file waits for work that is under way or due by then, in milliseconds. Default: 100. */
  wait?: number | undefined
  /** Timers that are still pending then go on, are cancelled, or are cancelled and fail their test. Default: 'leave'. */
  leftovers?: 'leave' | 'cancel' | 'fail' | undefined
}

const LEFTOVERS: unknown[] = ['leave', 'cancel', 'fail']
const OPTION_RULES: Record<keyof GuardOptions, OptionRule> = {
  allow: ['an exception', () => true],
  crashes: BOOLEAN,
  assertions: BOOLEAN,
  wait: MILLISECONDS,
  leftovers: ["'leave', 'cancel' or 'fail'", value => LEFTOVERS.includes(value)],
}

function allowanceProblem(named: unknown): string | undefined {
  if (named === undefined) return "name the exception that is allowed, as in allowException('disk full')."
  if (!matchesEverything(named)) return namedProblem(named)
  return `${describeValue(named)} would allow every exception, so the guard could not fail. Name a class, a message or a field.`
}

function optionsProblem(options: unknown): string | undefined {
  if (!isPlainObject(options))
    return `the options must be an object, such as { allow: /ResizeObserver/ }, but they are ${describeValue(options)}.`
  const problem = fieldsProblem(options, OPTION_RULES, describeValue)
  return problem ?? (options.allow === undefined ? undefined : allowanceProblem(options.allow))
}

/** Excuses an exception for the running test. Call it in the test or in a `beforeEach`. */
export function allowException(named: Named, ...more: never[]): void {
  const problem =
    more.length > 0 ? 'it takes one argument. Put several exceptions in a list.' : allowanceProblem(named)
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
  const problem = optionsProblem(options)
  if (problem !== undefined) throw usageError(`configureGuard: ${problem}`)
  const { settings, guard } = guarding
  const { allow, crashes = settings.crashes, assertions = settings.assertions } = options
  const { wait = settings.wait, leftovers = settings.leftovers } = options
  if (assertions && !crashes)
    throw usageError(
      'configureGuard: assertions: true needs the inspector, which crashes: false keeps closed. Switch one of them.',
    )
  if (allow !== undefined) settings.allowed.push(allow)
  Object.assign(settings, { crashes, assertions, wait, leftovers })
  if (leftovers !== 'leave') followBatchedCallbacks(theTracker())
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

/** Call it before the test file loads, whose modules may keep the functions that this wraps. */
export function prepareForGuarding(expect: Parameters<typeof compareWithoutMarks>[0]): void {
  followNodeAssert()
  followBatchedCallbacks(theTracker())
  compareWithoutMarks(expect)
}

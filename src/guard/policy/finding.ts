import { framesOf, lineOf, locationOf } from '../../core/base/frames'
import { readString, textOf } from '../../core/base/values'
import type { Fault } from '../../core/judge/judge'

/** How an exception came to light. A `crash` and an `assertion` are seen though something catches them. */
export type Route = 'uncaughtException' | 'unhandledRejection' | 'window' | 'exit' | 'crash' | 'assertion'

/** The part of the guard that saw an exception. */
export type SourceName =
  'process' | 'process.exit' | 'window' | 'inspector' | 'plugin' | 'zone.js' | 'check' | 'leftovers'

/** An exception that the guard has seen, before anyone asks whether it is to be reported. */
export interface Finding {
  exception: unknown
  route: Route
  source: SourceName
  /** It was seen where it was thrown. Unless it turns up again, something has caught it. */
  atThrow: boolean
  /**
   * When it happened: 0 while its test was running, and otherwise the number of attempts that had begun in the
   * file. An excuse holds for one period, because work that outlives its test may serve later tests.
   */
  period: number
  /** Whether an assertion that expects a throw was running. */
  isAsserted: boolean
  /** Whether it is certain that the blamed test started the work. */
  isStartedByTest?: boolean | undefined
  /** What the reader needs to know about which test is blamed. */
  note?: string | undefined
  /** Where it was thrown, for an allowance: see throw-place.ts. */
  place?: string | undefined
  /** Advice that takes the place of the usual one for its route. */
  fix?: string | undefined
  /** It comes from an earlier file, so an allowance in this one would hold only by the order of files. */
  isOfEarlierFile?: boolean
  /** Whether the runner by itself would have let this unhandled exception go. */
  isDropped?: (() => boolean) | undefined
  /** Why no allowance excuses it. A failed assertion has none, and is reported as itself. */
  fault?: Fault | undefined
  /** Whether an attempt has ended with it. */
  isReported?: boolean
}

/** Findings with the same key are duplicates: crashes on one line, or other exceptions with one line and message. */
export function keyOf({ exception, route, atThrow }: Finding): string {
  const [top] = framesOf(exception)
  const line = top && lineOf(locationOf(top))
  if (route === 'crash' && line) return line
  return `${atThrow} ${line} ${readString(exception, 'message') ?? textOf(exception)}`
}

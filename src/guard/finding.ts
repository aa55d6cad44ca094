import { framesOf, lineOf, locationOf } from '../core/base/frames'
import { readString, textOf } from '../core/base/values'
import type { Fault } from '../core/judge/judge'
import type { Stray } from '../core/observe/overseer'

export type Route = Stray['route'] | 'crash' | 'assertion'

/** An exception that the guard has seen, before anyone asks whether it is to be reported. */
export interface Finding {
  exception: unknown
  route: Route
  /** It was seen where it was thrown. Unless it turns up again, something has caught it. */
  atThrow: boolean
  /** Whether an assertion that expects a throw was running. */
  isAsserted?: boolean
  /** Whether it is certain that the blamed test started the work. */
  isOwn?: boolean
  /** What the reader needs to know about whose it is. */
  note?: string | undefined
  /** Whether the runner by itself would have let this stray exception go. */
  isDropped?: (() => boolean) | undefined
  /** Why no allowance excuses it. A failed assertion has none, and is reported as itself. */
  fault?: Fault | undefined
  /** Whether a try has ended with it. */
  isReported?: boolean
}

/** Crashes of one line are one, and so are the stray exceptions that read alike. */
export function keyOf({ exception, route, atThrow }: Finding): string {
  const [top] = framesOf(exception)
  const line = top && lineOf(locationOf(top))
  if (route === 'crash' && line) return line
  return `${atThrow} ${line} ${readString(exception, 'message') ?? textOf(exception)}`
}

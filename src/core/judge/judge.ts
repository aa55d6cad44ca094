import type { Named, NoThrowOptions } from '../base/types'
import { matches } from './match'
import { isBrokenAssertion } from './special-exceptions'

/** What a check asks about an exception. */
export interface Question {
  named: Named | undefined
  /** Whether `named` lists the exceptions that are allowed, rather than the one to guard against. */
  excuses: boolean
  exact: boolean
  isSmokeTest?: boolean | undefined
  caught?: NoThrowOptions['caught']
  allow?: Named | undefined
}

/** How the function of a smoke test has ended badly without throwing. */
export interface FailedResult {
  /** Such as `GET /users answered 500`. */
  what: string
  /** An error whose stack shows where it came about. */
  site?: unknown
  /** What it has said, such as the start of a body. */
  output?: [label: string, text: string] | undefined
}

const KIND_BY_REASON = {
  threw: 'fail',
  named: 'fail',
  notAllowed: 'fail',
  brokenAssertion: 'fail',
  other: 'error',
  predicateThrew: 'error',
  unfinished: 'error',
  failedResult: 'fail',
  unexplainedResult: 'error',
} as const

/** Why a check does not pass. */
export interface Fault {
  reason: keyof typeof KIND_BY_REASON
  thrown: unknown
  predicateThrew?: unknown
  /** What stands as a predicate made an error of its own, in place of an answer. */
  predicateIsFactory?: boolean
  /** It was seen where it was thrown, and never reached the check. */
  wasCaught?: boolean
  /** What has caught it has handed it to `console.error`. */
  wasLogged?: boolean
  /** The results that `thrown` is behind. With the reasons `failedResult` and `unexplainedResult`, nothing is. */
  results?: FailedResult[] | undefined
  /** It occurred while several checks were pending, so it may be another's. */
  ownerUnknown?: boolean
  /** Where it comes from, in words, if that is outside the work which the function has started. */
  comesFrom?: string | undefined
  /** Whether the option `allow` could excuse it. */
  canBeAllowed?: boolean
  /** The exceptions that came after the one that decides. */
  alsoThrown?: unknown[]
}

/** What it means that the function threw `thrown`. Nothing is returned only if it is excused. */
export function judge(thrown: unknown, { named, excuses, exact }: Question): Fault | undefined {
  if (named === undefined) return { reason: 'threw', thrown }
  if (excuses && isBrokenAssertion(thrown)) return { reason: 'brokenAssertion', thrown }
  let predicateIsFactory = false
  try {
    if (matches(thrown, named, exact, () => (predicateIsFactory = true)))
      return excuses ? undefined : { reason: 'named', thrown }
    return { reason: excuses ? 'notAllowed' : 'other', thrown, predicateIsFactory }
  } catch (predicateThrew) {
    return { reason: 'predicateThrew', thrown, predicateThrew }
  }
}

export const hasException = ({ reason }: Fault): boolean =>
  reason !== 'unfinished' && reason !== 'failedResult' && reason !== 'unexplainedResult'

export const kindOf = ({ reason, ownerUnknown }: Fault): 'fail' | 'error' =>
  ownerUnknown ? 'error' : KIND_BY_REASON[reason]

import { matches } from './match'
import { isBrokenAssertion } from './special-exceptions'
import type { Named } from '../base/types'

/** What a check asks about an exception. */
export interface Question {
  named: Named | undefined
  /** Whether `named` lists the exceptions that are allowed, rather than the one to guard against. */
  excuses: boolean
  exact: boolean
}

export const KIND_BY_REASON = {
  threw: 'fail',
  named: 'fail',
  notAllowed: 'fail',
  brokenAssertion: 'fail',
  other: 'error',
  predicateThrew: 'error',
  unfinished: 'error',
} as const

/** Why a check does not pass. */
export interface Fault {
  reason: keyof typeof KIND_BY_REASON
  thrown: unknown
  predicateThrew?: unknown
  /** Further exceptions of a background check. */
  alsoThrown?: unknown[]
}

/** What it means that the function threw `thrown`. Nothing is returned only if it is excused. */
export function judge(thrown: unknown, { named, excuses, exact }: Question): Fault | undefined {
  if (named === undefined) return { reason: 'threw', thrown }
  if (excuses && isBrokenAssertion(thrown)) return { reason: 'brokenAssertion', thrown }
  try {
    if (matches(thrown, named, exact)) return excuses ? undefined : { reason: 'named', thrown }
    return { reason: excuses ? 'notAllowed' : 'other', thrown }
  } catch (predicateThrew) {
    return { reason: 'predicateThrew', thrown, predicateThrew }
  }
}

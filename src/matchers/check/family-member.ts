import type { Fault } from '../../core/judge/judge'

/** One matcher or function of the family: what it asks, and how it hands over the answer. */
export interface FamilyMember<Answer> {
  name: string
  excuses: boolean
  alwaysAsync: boolean
  /** It watches all that a smoke test needs, whatever its options say. */
  isSmokeTest?: boolean
  passed(value: unknown): Answer
  /** Takes a verdict, a usage error or an exception that passes through. */
  raise(error: unknown): Answer
  /** Answers with the fault itself, so that no verdict is made. */
  report?(fault: Fault): Answer
}

/** What the runner tells a matcher. */
export interface MatcherContext {
  isNot?: boolean | undefined
  promise?: string | undefined
  soft?: boolean | undefined
  poll?: boolean | undefined
  /** Jest's record of the call, made before `.resolves` goes async. */
  error?: Error | undefined
}

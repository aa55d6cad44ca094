// Leaves out what the result says already. That excuses nothing, since the result is then red anyway.
import { reachable, read, readString } from '../../core/base/values'
import type { Recorded } from '../../watch/history'
import { keyOf, repeatsOf, withoutRepeats } from '../../watch/repeats'
import type { Finding } from './finding'

const MAX_PARTS = 100
// A failed `.not.toThrow()`, `.resolves` or `assert.doesNotThrow`, which keeps only the exception's text.
const QUOTES_AN_EXCEPTION = /\.not\.\S*toThrow|to not throw|Received promise rejected|Got unwanted/

const partsOf = (error: object): unknown[] => ['cause', 'actual', 'errors'].flatMap(key => read(error, key))

/** Vitest keeps only a copy of a test's error, so the stack stands for its identity. */
function reports(error: unknown, exception: unknown): boolean {
  const stack = readString(exception, 'stack')
  if (error === exception || (stack !== undefined && stack === readString(error, 'stack'))) return true
  const text = `${readString(error, 'message')}\n${readString(error, 'actual')}`
  const message = readString(exception, 'message')
  return Boolean(message && QUOTES_AN_EXCEPTION.test(text) && text.includes(message))
}

/** The findings whose exception one of the test's errors reports, with their repeats. */
export function reportedBy<One extends Finding | Recorded>(testErrors: unknown[], findings: One[]): Set<One> {
  const errors = [...reachable(testErrors, testErrors.length + MAX_PARTS, partsOf)]
  const reported = findings.filter(({ exception }) => errors.some(error => reports(error, exception)))
  return new Set(repeatsOf(reported, findings, keyOf))
}

/** The first finding of each key, unless one of the test's errors reports that exception. */
export function withoutDuplicates(findings: Finding[], testErrors: unknown[]): Finding[] {
  const reported = reportedBy(testErrors, findings)
  return withoutRepeats(findings, keyOf).filter(finding => !reported.has(finding))
}

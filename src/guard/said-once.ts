// Leaves out what the result says already. That forgives nothing, since the result is then red anyway.
import { reachable, read, readString } from '../core/base/values'
import { type Finding, keyOf } from './finding'

const MAX_PARTS = 100
// A failed `.not.toThrow()`, `.resolves` or `assert.doesNotThrow`, which keeps only the exception's text.
const QUOTES_AN_EXCEPTION = /\.not\.\S*toThrow|to not throw|Received promise rejected|Got unwanted/

const partsOf = (error: object): unknown[] => ['cause', 'actual', 'errors'].flatMap(key => read(error, key))

/** Vitest keeps only a copy of a test's error, so the stack stands for its identity. */
function tells(error: unknown, exception: unknown): boolean {
  const stack = readString(exception, 'stack')
  if (error === exception || (stack !== undefined && stack === readString(error, 'stack'))) return true
  const text = `${readString(error, 'message')}\n${readString(error, 'actual')}`
  const message = readString(exception, 'message')
  return Boolean(message && QUOTES_AN_EXCEPTION.test(text) && text.includes(message))
}

export function newsAmong(findings: Finding[], ownErrors: unknown[]): Finding[] {
  const told = [...reachable(ownErrors, ownErrors.length + MAX_PARTS, partsOf)]
  const isTold = ({ exception }: Finding): boolean => told.some(error => tells(error, exception))
  const said = new Set(findings.filter(isTold).map(keyOf))
  return findings.filter(finding => !said.has(keyOf(finding)) && said.add(keyOf(finding)))
}

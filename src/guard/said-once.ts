// Chooses the findings that are news: nothing is repeated that fails the test by itself or that a check has judged.
import { framesOf, lineOf, locationOf } from '../core/base/frames'
import { isObject, read, readString, textOf } from '../core/base/values'
import type { Finding } from './finding'

const MAX_PARTS = 100
// A failed `.not.toThrow()`, `.resolves` or `assert.doesNotThrow`, which keeps only the exception's text.
const QUOTES_AN_EXCEPTION = /\.not\.\S*toThrow|to not throw|Received promise rejected|Got unwanted/

function partsOf(errors: unknown[]): unknown[] {
  const parts = new Set(errors)
  for (const part of parts) {
    const members = read(part, 'errors')
    const inner = [
      read(part, 'cause'),
      read(part, 'actual'),
      ...(Array.isArray(members) ? (members as unknown[]) : []),
    ]
    for (const one of inner) if (isObject(one) && parts.size < errors.length + MAX_PARTS) parts.add(one)
  }
  return [...parts]
}

/** Vitest keeps only a copy of a test's error, so the stack stands for its identity. */
function tells(error: unknown, exception: unknown): boolean {
  const stack = readString(exception, 'stack')
  if (error === exception || (stack !== undefined && stack === readString(error, 'stack'))) return true
  const text = `${readString(error, 'message')}\n${readString(error, 'actual')}`
  const message = readString(exception, 'message')
  return Boolean(message && QUOTES_AN_EXCEPTION.test(text) && text.includes(message))
}

/** Crashes of one line are one, and so are the stray exceptions that read alike. */
function keyOf(finding: Finding): string {
  const [top] = framesOf(finding.exception)
  const line = top && lineOf(locationOf(top))
  if (finding.route === 'crash' && line) return line
  return `${line} ${readString(finding.exception, 'message') ?? textOf(finding.exception)}`
}

/** `isSpokenFor` tells of an exception seen at its throw whether it has been judged or has strayed since. */
export function newsAmong(
  findings: Finding[],
  ownErrors: unknown[],
  isSpokenFor: (exception: unknown) => boolean,
): Finding[] {
  const told = partsOf(ownErrors)
  const isOld = ({ exception, atThrow }: Finding): boolean =>
    (atThrow && isSpokenFor(exception)) || told.some(error => tells(error, exception))

  const groups = new Map<string, Finding | 'old'>()
  for (const finding of findings) {
    const key = `${finding.atThrow} ${keyOf(finding)}`
    groups.set(key, isOld(finding) ? 'old' : (groups.get(key) ?? finding))
  }
  return [...groups.values()].filter(group => group !== 'old')
}

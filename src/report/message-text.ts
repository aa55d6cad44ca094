// Reads the text of errors, for what no field tells.
import { stripVTControlCharacters } from 'node:util'
import { isVerdictName } from '../core/base/verdict-name'
import { withoutCaughtNote } from '../core/verdict/caught-note'
import { isFailedProperty } from './assertions'

const VITEST_ASSERTION = [
  /^expected number of assertions to be \d+, but got \d+$/,
  /^expected any number of assertion, but got none$/,
  /^Expect test to fail$/,
  /^snapshot function didn't throw$/,
]

const JEST_ASSERTION = [
  /^expect\.(?:assertions|hasAssertions)\(\d*\)\n/,
  /^expect\(received\)\.(?:resolves|rejects)\..*\n\nReceived promise (?:resolved|rejected) instead of/,
  /^expect\(received\)\.toThrowErrorMatching.*\n\nReceived function did not throw/,
  /^Failing test passed even though it was supposed to fail/,
]

// Jest replaces any error called AssertionError with a text of its own, and drops the fields.
const JEST_REWRITTEN =
  /^(?:assert(?:\.\S+)?\((?:received|function)[^\n]*\)\n|Expected value [^]*?\nReceived:\n)/
const CONTRACT_MARK = /^\s*\[broken contract\]$/m
const JEST_FAIL_PREAMBLE = /^assert\.fail\(received, expected\)\s+Message:\s+/

// What the compiler says of a failed expectTypeOf, assertType or @ts-expect-error.
const TYPE_ASSERTION =
  /does not satisfy the constraint|Type 'Expect\w+<|Type 'Inverted<|'MISMATCH'|^Expected \d arguments, but got 0|^Argument of type |^Unused '@ts-expect-error'/

// Jest 30 appends causes and members to a stack, and fast-check 3 quotes the error in its message.
const JEST_NESTED = /\n\n\[(cause|errors)\]: /
const QUOTED_BY_PROPERTY = /\nGot (?:error: )?([^]*)/
const NESTED_ASSERTION =
  /^(?:NoThrowAssertionError|AssertError|AssertionError(?: \[ERR_ASSERTION\])?): |^(?:Error: )?(?:expect\(.*\)\.|Property failed by returning false)/

const VITEST_POLL_TIMEOUT = /^Matcher did not succeed in (?:time|\d+ms)/
const FIRST_FRAME = /\n\s+at .*(?::\d+:\d+|<anonymous>)\)?(?:\n|$)/
const HEADER = /^((?:[A-Z][\w$]*)?(?:Error|Exception))(?: \[\w+\])?(?:: |$)/
const MAX_GIST_SOURCE = 2000

export const plain = stripVTControlCharacters

export const isVitestAssertionText = (message: string): boolean =>
  VITEST_ASSERTION.some(pattern => pattern.test(message))

/** Whether `expect.poll` gave up, with the last error as its cause. */
export const isVitestPollTimeout = (message: string): boolean => VITEST_POLL_TIMEOUT.test(message)

export const isJestAssertionText = (message: string): boolean =>
  JEST_ASSERTION.some(pattern => pattern.test(message))

export const isTypeAssertionText = (message: string): boolean => TYPE_ASSERTION.test(message)

/** Whether the text alone shows that a property or an AggregateError stands for failed assertions. */
export function wrapsOnlyAssertions(name: string, message: string, stack: string): boolean {
  const isAssertion = (text = ''): boolean => NESTED_ASSERTION.test(text) && !CONTRACT_MARK.test(text)
  const isProperty = isFailedProperty(message)
  if (!isProperty && name !== 'AggregateError') return false
  // The parts alternate between a label and its text.
  const [, ...parts] = stack.split(JEST_NESTED)
  if (isProperty) return isAssertion(parts[1] ?? QUOTED_BY_PROPERTY.exec(message)?.[1])
  const members = parts.filter((_, index) => index % 2 === 1 && parts[index - 1] === 'errors')
  return members.length > 0 && members.every(member => isAssertion(member))
}

export const withoutJestCause = (stack: string): string => stack.split(JEST_NESTED, 1)[0] ?? stack

/** Reads the text that Jest puts in place of an AssertionError. */
export function readJestRewrite(text: string): { message: string; isContract: boolean } | undefined {
  if (!JEST_REWRITTEN.test(text)) return undefined
  const isContract = CONTRACT_MARK.test(text)
  const { message } = splitStack(isContract ? text.replace(JEST_FAIL_PREAMBLE, '') : text)
  return { message, isContract }
}

/** Takes `name` and `message` out of a stack, which is all that arrives of most errors from a Jest worker. */
export function splitStack(stack: string, knownName?: string): { name: string; message: string } {
  const end = stack.search(FIRST_FRAME)
  const head = (end === -1 ? stack : stack.slice(0, end)).trimEnd()
  if (knownName && head.startsWith(`${knownName}: `))
    return { name: knownName, message: head.slice(knownName.length + 2) }
  const [header = '', name] = HEADER.exec(head) ?? []
  return { name: knownName ?? name ?? 'Error', message: head.slice(header.length) }
}

/** One line that says what went wrong. For a verdict, that is what was thrown. */
export function gistOf({ name, message }: { name: string; message: string }): string {
  const [, row, text = ''] =
    (isVerdictName(name) && /^ {2}(Thrown|Work): +(.*(?:\n +\| .*)*)/m.exec(message)) || []
  const gist = row
    ? `${row === 'Thrown' ? 'threw' : 'work'} ${text.replace(/\n +\| /g, ' ')}`
    : `${name}: ${withoutCaughtNote(message)}`
  return gist.slice(0, MAX_GIST_SOURCE).replace(/\s+/g, ' ').trim()
}

/** The guard gives a test ten verdicts at most, and the last one counts the rest. */
export const countLeftOut = (message: string): number =>
  Number(/^\s*Only the first \d+ exceptions are shown, and (\d+) more are left\.$/m.exec(message)?.[1] ?? 0)

// What a test's assertions of a throw or a rejection say about an exception.
import { Object } from '../../core/base/intrinsics'
import { isAsymmetricMatcher, isPlainObject, isRegExp, read, readString } from '../../core/base/values'
import { matchesText } from '../../core/judge/fields'
import { describeNamed, describeValue } from '../../core/verdict/describe'

/** An assertion that expects an exception. */
export interface ThrowAssertion {
  expects: 'throw' | 'rejection'
  /** Such as `toThrow` or `rejects.toEqual`, with what it was given. After `.rejects`, these come a moment later. */
  matcher: string
  args: unknown[]
  isNegated?: boolean
  /** What its subject has thrown or rejected with. For a promise of a library, that is `unknown`. */
  received?: { exception: unknown } | 'unknown'
  /** Its subject is not observed, so it is taken to receive the last exception that is thrown while it runs. */
  receivesLastThrow?: boolean
  /** All that is known is that it has run, so it may have received and named any exception. */
  isUnseen?: boolean
}

const UNRELATED_TEXT = 'QUOTA: 507'
const UNRELATED_TEXTS = ['saev is not defined', UNRELATED_TEXT]
const BROAD_CLASSES: unknown[] = ['Error', 'Object', 'String']
// These take a word that says nothing of a value, or that every error satisfies.
const BROAD_WORDS = /toBeTypeOf$|toHaveProperty$|\.an?$/

function isBroad(named: unknown, depth = 0): boolean {
  if (named === undefined || named === null || named === '') return true
  if (typeof named === 'function') return BROAD_CLASSES.includes(readString(named, 'name'))
  if (isRegExp(named)) return UNRELATED_TEXTS.every(text => matchesText(text, named))
  if (depth > 3) return false
  if (isAsymmetricMatcher(named))
    return read(named, 'inverse') === true || isBroad(read(named, 'sample'), depth + 1)
  return isPlainObject(named) && Object.values(named).every(field => isBroad(field, depth + 1))
}

/** Whether it would refuse most exceptions: by a class narrower than Error, a message, fields or a snapshot. */
export function namesException({ matcher, args, isNegated }: ThrowAssertion): boolean {
  if (isNegated) return false
  if (matcher.includes('Snapshot')) return true
  return args.slice(BROAD_WORDS.test(matcher) ? 1 : 0).some(named => !isBroad(named))
}

export const hasReceived = ({ received }: ThrowAssertion, exception: unknown): boolean =>
  typeof received === 'object' && received.exception === exception

const asksFor = (named: unknown, text: string): boolean =>
  typeof named === 'string' ? text.includes(named) : isRegExp(named) && matchesText(text, named)

/** Whether the received exception quotes the message of `exception`, and the assertion would fail without that quote. */
function namesQuote({ matcher, args, received }: ThrowAssertion, exception: unknown): boolean {
  const quote = readString(exception, 'message')
  const message = typeof received === 'object' && readString(received.exception, 'message')
  if (!quote || !message || !message.includes(quote)) return false
  const withOtherQuote = message.replaceAll(quote, UNRELATED_TEXT)
  const needsQuote = (named: unknown): boolean => asksFor(named, message) && !asksFor(named, withOtherQuote)
  return matcher.includes('Snapshot') || args.some(needsQuote)
}

export const receivesAndNames = (assertion: ThrowAssertion, exception: unknown): boolean =>
  assertion.isUnseen === true ||
  ((assertion.received === 'unknown' ||
    hasReceived(assertion, exception) ||
    namesQuote(assertion, exception)) &&
    namesException(assertion))

/** The assertion as a verdict quotes it. */
export function quoteAssertion({ matcher, args }: ThrowAssertion): string {
  const quote = (named: unknown): string =>
    typeof named === 'string' ? describeValue(named) : describeNamed(named)
  return `${matcher}(${args
    .filter(named => named !== undefined)
    .map(quote)
    .join(', ')})`
}

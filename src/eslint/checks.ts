import type { SourceCode } from 'eslint'
import type * as ES from 'estree'
import { apiPath } from './api-path'
import { type Assertion, parseAssertion } from './assertion'
import { keyOf, variableOf } from './syntax'
import { asksForBackground, isAsyncSubject } from './visibly-async'

const MATCHERS = ['toNotThrow', 'toNotReject', 'toNotThrowExcept', 'toRunCleanly']
const CHAI_MATCHERS = ['throw', 'throws', 'Throw']
const CHAI_FILLER = /^(?:to|be|been|is|that|which|and|has|have|with|at|of|same|but|does|still|also)$/
const REPLACEMENTS = new Map([
  ['not', 'toNotThrow'],
  ['resolves.not', 'toNotReject'],
  ['not.resolves', 'toNotReject'],
])

/** A call of one of this package's matchers or functions. */
export interface Check {
  name: string
  subject: ES.Node | undefined
  /** Whether the source alone shows that it returns a promise. */
  isAsync: boolean
}

export function parseCheck(call: ES.CallExpression, source: SourceCode): Check | undefined {
  const assertion = parseAssertion(call, MATCHERS, source)
  const name = assertion ? keyOf(assertion.matcher) : apiPath(call.callee, source)
  if (!name || (!assertion && name !== 'expectNoThrow' && name !== 'checkNoThrow')) return undefined
  const [subject, named, options = named] = assertion
    ? [assertion.subject, ...call.arguments]
    : call.arguments
  const isAsync =
    name === 'toNotReject' ||
    name === 'toRunCleanly' ||
    assertion?.modifiers.some(modifier => keyOf(modifier) === 'resolves') ||
    isAsyncSubject(subject, source) ||
    asksForBackground(options, source)
  return { name, subject, isAsync }
}

// A global `expect` is chai's own in a Cypress test, and most likely in a file that loads chai.
function isChaisOwn({ expect }: Assertion, source: SourceCode): boolean {
  const isGlobal = expect.type === 'Identifier' && !variableOf(expect, source)?.defs.length
  return isGlobal && /\b(?:cy|Cypress)\.\w|['"]chai(?:\/[\w.-]+)?['"]/.test(source.text)
}

/** `.not.toThrow()` in any spelling, with the name of the matcher that replaces it. */
export function parseOldCheck(
  call: ES.CallExpression,
  source: SourceCode,
): (Assertion & { replacement: string }) | undefined {
  const assertion = parseAssertion(call, ['toThrow', 'toThrowError', ...CHAI_MATCHERS], source)
  if (!assertion) return undefined
  const words = assertion.modifiers.map(modifier => keyOf(modifier) ?? '')
  const replacement = REPLACEMENTS.get(words.filter(word => !CHAI_FILLER.test(word)).join('.'))
  const mayBeChai = CHAI_MATCHERS.includes(keyOf(assertion.matcher) ?? '')
  return replacement && !(mayBeChai && isChaisOwn(assertion, source))
    ? { ...assertion, replacement }
    : undefined
}

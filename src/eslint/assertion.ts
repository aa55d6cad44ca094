import type { SourceCode } from 'eslint'
import type * as ES from 'estree'
import { apiPath } from './api-path'
import { keyOf, unwrap } from './syntax'

/** A call of the shape `expect(subject).modifier….matcher(…)`. */
export interface Assertion {
  expect: ES.Node
  subject: ES.Node | undefined
  modifiers: ES.MemberExpression[]
  matcher: ES.MemberExpression
}

export function parseAssertion(
  call: ES.CallExpression,
  matchers: string[],
  source: SourceCode,
): Assertion | undefined {
  const matcher = unwrap(call.callee)
  if (matcher.type !== 'MemberExpression' || !matchers.includes(keyOf(matcher) ?? '')) return undefined
  const modifiers: ES.MemberExpression[] = []
  let head = unwrap(matcher.object)
  while (head.type === 'MemberExpression') {
    modifiers.unshift(head)
    head = unwrap(head.object)
  }
  if (head.type !== 'CallExpression') return undefined
  const path = apiPath(head.callee, source)
  return path === 'expect' || path === 'expect.soft'
    ? { expect: head.callee, subject: head.arguments[0], modifiers, matcher }
    : undefined
}

import type { Rule, SourceCode } from 'eslint'
import type * as ES from 'estree'
import { apiPath } from './api-path'
import { parseAssertion } from './assertion'
import { type FunctionNode, isFunction, isWrapper, keyOf, parentOf, unwrap } from './syntax'
import { canBecomeAsync } from './test-callback'
import { asksForBackground, isAsyncSubject } from './visibly-async'

const MATCHERS = ['toNotThrow', 'toNotReject', 'toNotThrowExcept']
const DRIVES_FAKE_TIMERS = /\.(?:advanceTimers|runAllTi|runOnlyPendingTimers)/

/** The name of the check that `call` makes, if the source shows that it is async. */
function asyncCheckName(call: ES.CallExpression, source: SourceCode): string | undefined {
  const assertion = parseAssertion(call, MATCHERS, source)
  if (assertion) {
    const name = keyOf(assertion.matcher)
    const alwaysAsync =
      name === 'toNotReject' || assertion.modifiers.some(modifier => keyOf(modifier) === 'resolves')
    return alwaysAsync ||
      isAsyncSubject(assertion.subject, source) ||
      asksForBackground(call.arguments[1], source)
      ? name
      : undefined
  }
  const name = apiPath(call.callee, source)
  if (name !== 'expectNoThrow' && name !== 'checkNoThrow') return undefined
  return isAsyncSubject(call.arguments[0], source) || asksForBackground(call.arguments[2], source)
    ? name
    : undefined
}

function isForEachCallback(fn: FunctionNode): boolean {
  const call = parentOf(fn)
  return call?.type === 'CallExpression' && keyOf(unwrap(call.callee)) === 'forEach'
}

function isDropped(node: ES.Node): boolean {
  const parent = parentOf(node)
  if (!parent) return false
  if (parent.type === 'ArrowFunctionExpression') return isForEachCallback(parent)
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) !== node || isDropped(parent)
  const handsOn =
    isWrapper(parent) ||
    (parent.type === 'LogicalExpression' && parent.right === node) ||
    (parent.type === 'ConditionalExpression' && parent.test !== node)
  return handsOn ? isDropped(parent) : parent.type === 'ExpressionStatement'
}

function addAwait(call: ES.CallExpression, source: SourceCode): Rule.ReportFixer | null {
  const fn = source.getAncestors(call).findLast(node => isFunction(node) || node.type === 'StaticBlock')
  if (!isFunction(fn) || isForEachCallback(fn) || !(fn.async || canBecomeAsync(fn, source))) return null
  // An await would keep the test from reaching the call that lets the promise settle.
  if (DRIVES_FAKE_TIMERS.test(source.text.slice(call.range?.[1], fn.range?.[1]))) return null
  return fixer => [
    ...(fn.async ? [] : [fixer.insertTextBefore(fn, 'async ')]),
    fixer.insertTextBefore(call, 'await '),
  ]
}

export const awaitNoThrow: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Await a no-throw check that is async' },
    fixable: 'code',
    schema: [],
    messages: {
      notAwaited: 'This {{name}}() is async, and the test goes on without its verdict. Await or return it.',
    },
  },
  create(context) {
    const source = context.sourceCode
    return {
      CallExpression(call) {
        const name = isDropped(call) && asyncCheckName(call, source)
        if (name)
          context.report({ node: call, messageId: 'notAwaited', data: { name }, fix: addAwait(call, source) })
      },
    }
  },
}

import type { Rule, SourceCode } from 'eslint'
import type * as ES from 'estree'
import { parseCheck, parseOldCheck } from './checks'
import { insertBefore } from './problems'
import { type FunctionNode, isFunction, isWrapper, keyOf, parentOf, unwrap } from './syntax'
import { canBecomeAsync } from './test-callback'

function isForEachCallback(fn: FunctionNode): boolean {
  const call = parentOf(fn)
  return call?.type === 'CallExpression' && keyOf(unwrap(call.callee)) === 'forEach'
}

/** Whether nothing takes the value of `node`. */
export function isDropped(node: ES.Node): boolean {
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

/** The edits that await `call`. Nothing where its function cannot be async. */
export function awaitEdits(call: ES.CallExpression, source: SourceCode): Rule.Fix[] | undefined {
  const fn = source.getAncestors(call).findLast(node => isFunction(node) || node.type === 'StaticBlock')
  if (!isFunction(fn) || isForEachCallback(fn) || !(fn.async || canBecomeAsync(fn, source))) return undefined
  return [...(fn.async ? [] : [insertBefore(fn, 'async ')]), insertBefore(call, 'await ')]
}

function holdsOnlyChecks(candidate: ES.Node | null | undefined, source: SourceCode): boolean {
  const node = candidate && unwrap(candidate)
  switch (node?.type) {
    case undefined:
    case 'EmptyStatement':
      return true
    case 'BlockStatement':
      return node.body.every(statement => holdsOnlyChecks(statement, source))
    case 'ExpressionStatement':
      return holdsOnlyChecks(node.expression, source)
    case 'AwaitExpression':
    case 'ReturnStatement':
      return holdsOnlyChecks(node.argument, source)
    case 'CallExpression':
      return Boolean(parseCheck(node, source) ?? parseOldCheck(node, source))
    default:
      return false
  }
}

/**
 * Whether an `await` of `node` leaves the test as it was. Any other code that follows may be what
 * lets the promise settle, or may look at the state from before it does.
 */
export function onlyChecksFollow(node: ES.Node, source: SourceCode): boolean {
  const parent = parentOf(node)
  if (!parent || isFunction(parent)) return true
  if (['TryStatement', 'SwitchCase'].includes(parent.type)) return false
  const siblings: ES.Node[] =
    parent.type === 'BlockStatement'
      ? parent.body
      : parent.type === 'SequenceExpression'
        ? parent.expressions
        : []
  // In a loop, what stands before follows too.
  const isLoop = /^(?:For|While|DoWhile)/.test(parent.type)
  const following = isLoop ? [node] : siblings.slice(siblings.indexOf(node) + 1)
  return following.every(next => holdsOnlyChecks(next, source)) && onlyChecksFollow(parent, source)
}

// `.not.toThrow()` ignores a promise, and a check waits for it. These are the places where the source
// shows that the promise may settle only through what the test does next.
import type { SourceCode } from 'eslint'
import type * as ES from 'estree'
import { apiPath, testPathOf } from './api-path'
import { isFunction, keyOf, parentOf, unwrap, valueOf, variableOf } from './syntax'
import { isAsyncSubject, resultOf } from './visibly-async'

const MAKES_NO_PROMISE = /^(?:JSON|Math|Number|String|Boolean|BigInt|Symbol|Date|parseInt|parseFloat)\b/
const CONTROLS_TIMERS = /^(?:useFakeTimers|advanceTimers\w+|run(?:All|OnlyPending)Timers\w*)$/

function mayBePromise(expression: ES.Node, source: SourceCode, seen = new Set<ES.Node>()): boolean {
  const value = valueOf(expression, source)
  if (isFunction(value) || seen.has(value)) return false
  if (isAsyncSubject(value, source)) return true
  if (value.type !== 'CallExpression') return false
  const callee = valueOf(value.callee, source)
  if (!isFunction(callee)) return !MAKES_NO_PROMISE.test(apiPath(callee, source) ?? '')
  const result = resultOf(callee)
  return result !== undefined && mayBePromise(result, source, seen.add(value))
}

const isWithin = (node: ES.Node | undefined, outer: ES.Node): boolean =>
  node !== undefined && (node === outer || isWithin(parentOf(node), outer))

/** What `fn` assigns to the variable of an outer scope that it returns. */
function keptIn(returned: ES.Identifier, fn: ES.Node, source: SourceCode): ES.Node[] {
  const { references = [], defs = [] } = variableOf(returned, source) ?? {}
  if (defs.some(({ name }) => isWithin(name, fn))) return []
  return references.flatMap(({ identifier, writeExpr }) =>
    writeExpr && isWithin(identifier as ES.Node, fn) ? [writeExpr] : [],
  )
}

/** Whether the subject returns what it also keeps for later, as `() => (pending = load())` does. */
export function keepsItsPromise(subject: ES.Node, source: SourceCode): boolean {
  const fn = valueOf(subject, source)
  const returned = isFunction(fn) ? resultOf(fn) : undefined
  const result = returned && unwrap(returned)
  if (result?.type === 'Identifier')
    return keptIn(result, fn, source).some(kept => mayBePromise(kept, source))
  return result?.type === 'AssignmentExpression' && mayBePromise(result.right, source)
}

/** The test that `call` stands in, or else the block whose tests it may affect. */
function reachOf(call: ES.Node, source: SourceCode): ES.Node {
  const isTestOrBlock = (node: ES.Node): boolean => {
    const outer = parentOf(node)
    if (!isFunction(node) || outer?.type !== 'CallExpression') return false
    const path = testPathOf(node, source) ?? apiPath(outer.callee, source) ?? ''
    return /^(?:[fx]?it|x?test|[fx]?describe)(?:$|\.)/.test(path)
  }
  return source.getAncestors(call).findLast(isTestOrBlock) ?? source.ast
}

/** Whether some call of the file fakes or advances the timers of the test that `check` stands in. */
export const usesFakeTimers = (check: ES.Node, calls: ES.CallExpression[], source: SourceCode): boolean =>
  calls.some(
    call => CONTROLS_TIMERS.test(keyOf(unwrap(call.callee)) ?? '') && isWithin(check, reachOf(call, source)),
  )

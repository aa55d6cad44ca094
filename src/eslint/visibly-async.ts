import type { SourceCode } from 'eslint'
import type * as ES from 'estree'
import { apiPath } from './api-path'
import { type FunctionNode, isFunction, keyOf, valueOf } from './syntax'

const MAKES_PROMISE = /^(?:fetch|Promise\.(?:resolve|reject|all|allSettled|any|race|try))$/

/** What a function returns at its end. */
export function resultOf({ body }: FunctionNode): ES.Node | undefined {
  if (body.type !== 'BlockStatement') return body
  const last = body.body.at(-1)
  return last?.type === 'ReturnStatement' ? (last.argument ?? undefined) : undefined
}

function returnsPromise(node: ES.Node, source: SourceCode, seen: Set<ES.Node>): boolean {
  if (!isFunction(node) || node.generator || seen.has(node)) return false
  const result = resultOf(node)
  return (
    node.async === true ||
    (result !== undefined && isPromise(valueOf(result, source), source, seen.add(node)))
  )
}

function isPromise(node: ES.Node, source: SourceCode, seen: Set<ES.Node>): boolean {
  if (node.type === 'ImportExpression') return true
  if (node.type === 'NewExpression') return apiPath(node.callee, source) === 'Promise'
  if (node.type !== 'CallExpression') return false
  const callee = valueOf(node.callee, source)
  return (
    keyOf(callee) === 'then' ||
    MAKES_PROMISE.test(apiPath(callee, source) ?? '') ||
    returnsPromise(callee, source, seen)
  )
}

/** Whether the source alone shows that a subject is a promise, or a function that returns one. */
export function isAsyncSubject(subject: ES.Node | undefined, source: SourceCode): boolean {
  if (!subject) return false
  const value = valueOf(subject, source)
  return returnsPromise(value, source, new Set()) || isPromise(value, source, new Set())
}

export function asksForBackground(options: ES.Node | undefined, source: SourceCode): boolean {
  const object = options && valueOf(options, source)
  if (object?.type !== 'ObjectExpression') return false
  const property = object.properties.findLast(candidate => keyOf(candidate) === 'background')
  const value = property?.type === 'Property' ? valueOf(property.value, source) : undefined
  return value?.type === 'Literal' && value.value === true
}

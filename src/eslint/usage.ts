import type { SourceCode } from 'eslint'
import type * as ES from 'estree'
import { apiPath } from './api-path'
import { isFunction, keyOf, unwrap, valueOf } from './syntax'
import { resultOf } from './visibly-async'

// What the source alone shows of the calls that the matchers would refuse, or could never fail.

const NEVER_CALLABLE = [
  'Literal',
  'TemplateLiteral',
  'ArrayExpression',
  'UnaryExpression',
  'BinaryExpression',
]
const OPTIONS = ['message', 'exact', 'background', 'timeout', 'allowPending', 'reported', 'caught']

const isUndefined = (node: ES.Node): boolean => node.type === 'Identifier' && node.name === 'undefined'

export function isBadSubject(subject: ES.Node | undefined, source: SourceCode): boolean {
  if (!subject || subject.type === 'SpreadElement') return true
  const value = valueOf(subject, source)
  if (isFunction(value)) return value.generator === true
  if (value.type === 'ObjectExpression') return !value.properties.some(property => keyOf(property) === 'then')
  return value.type.startsWith('Class') || NEVER_CALLABLE.includes(value.type) || isUndefined(value)
}

/** Whether the subject hands back what a generator function returns, without iterating over it. */
export function returnsGenerator(subject: ES.Node, source: SourceCode): boolean {
  const fn = valueOf(subject, source)
  const result = isFunction(fn) && !fn.generator ? resultOf(fn) : undefined
  // A variable might have been iterated over before it is returned.
  const call = result && unwrap(result)
  const callee = call?.type === 'CallExpression' ? valueOf(call.callee, source) : undefined
  return isFunction(callee) && callee.generator === true
}

function isBadNamed(named: ES.Node | null, source: SourceCode, lists: ES.Node[]): boolean {
  if (!named) return true
  const value = valueOf(named, source)
  if (isFunction(value)) return value.async === true || value.generator === true
  switch (value.type) {
    case 'Literal':
      return typeof value.value !== 'string' && !('regex' in value)
    case 'ArrayExpression':
      return (
        lists.includes(value) ||
        value.elements.length === 0 ||
        value.elements.some(member => isBadNamed(member, source, [...lists, value]))
      )
    case 'ObjectExpression': {
      const keys = value.properties.map(property => keyOf(property) ?? '')
      return (
        keys.every(key => OPTIONS.includes(key)) &&
        ['exact', 'background', 'allowPending', 'caught'].some(key => keys.includes(key))
      )
    }
    case 'NewExpression':
      return /^(?:Date|Map|Set|Promise)$/.test(apiPath(value.callee, source) ?? '')
    default:
      return value.type === 'UnaryExpression' || (lists.length > 0 && isUndefined(value))
  }
}

/** `toThrow` ignores a second argument, where ours would read options. */
export function areBadArguments([named, ...rest]: ES.Node[], source: SourceCode): boolean {
  return (
    named !== undefined &&
    (rest.length > 0 || named.type === 'SpreadElement' || isBadNamed(named, source, []))
  )
}

/** `.resolves.not.toThrow()` also calls a resolved function, and in Jest refuses a resolved error. */
export function resolvesToCheckedValue(subject: ES.Node, source: SourceCode): boolean {
  const promise = valueOf(subject, source)
  const isCall = promise.type === 'CallExpression'
  const producer = isCall ? valueOf(promise.callee, source) : promise
  const isResolve = isCall && apiPath(promise.callee, source) === 'Promise.resolve'
  const result = isResolve ? promise.arguments[0] : isFunction(producer) ? resultOf(producer) : undefined
  const value = result && valueOf(result, source)
  return (
    isFunction(value) || (value?.type === 'NewExpression' && source.getText(value.callee).endsWith('Error'))
  )
}

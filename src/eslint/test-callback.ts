import type { SourceCode } from 'eslint'
import type * as ES from 'estree'
import { testPathOf } from './api-path'
import { type FunctionNode, keyOf, parentOf, valueOf, variableOf } from './syntax'

/** How many parameters the table of `test.each` fills, as far as the source shows. */
function columnsOf(fn: FunctionNode, source: SourceCode): number {
  const { callee } = parentOf(fn) as ES.CallExpression
  const table =
    callee.type === 'CallExpression' && callee.arguments[0] ? valueOf(callee.arguments[0], source) : undefined
  const row =
    table?.type === 'ArrayExpression' && table.elements[0] ? valueOf(table.elements[0], source) : undefined
  return row?.type === 'ArrayExpression' ? row.elements.length : 1
}

/** Jest passes `done` where Vitest passes its context. Only a context is used for nothing but its fields. */
function mayBeDone(parameter: ES.Pattern, source: SourceCode): boolean {
  if (parameter.type === 'ObjectPattern' || parameter.type === 'RestElement') return false
  if (parameter.type !== 'Identifier') return true
  const uses =
    variableOf(parameter, source)?.references.map(({ identifier }) => parentOf(identifier as ES.Node)) ?? []
  const readsField = (use: ES.Node | undefined): boolean =>
    use?.type === 'MemberExpression'
      ? !['fail', 'call', 'apply', 'bind'].includes(keyOf(use) ?? 'fail')
      : use?.type === 'VariableDeclarator' && use.id.type === 'ObjectPattern'
  return uses.length === 0 || !uses.every(readsField)
}

/** Whether `fn` is the callback of a test or hook that the runner will still accept if it is async. */
export function canBecomeAsync(fn: FunctionNode, source: SourceCode): boolean {
  const test = testPathOf(fn, source)
  const hasReturnType = 'returnType' in fn && Boolean(fn.returnType)
  if (test === undefined || fn.generator || hasReturnType) return false
  if (test.endsWith('.for()')) return true
  const parameters = fn.params.filter(
    parameter => parameter.type !== 'Identifier' || parameter.name !== 'this',
  )
  const filled = test.endsWith('.each()') ? columnsOf(fn, source) : 0
  return !parameters.slice(filled).some(parameter => mayBeDone(parameter, source))
}

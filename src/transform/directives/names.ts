// A mistake in a comment has no compiler or linter to find it, so the build does.
import type { NodePath, types } from '@babel/core'
import { collect, type SourceFile } from '../source-file'
import { type Directive, reject } from './parse'

export type Binding = NonNullable<ReturnType<NodePath['scope']['getBinding']>>

const OTHER_GLOBALS = /^(?:arguments|require|module|exports|__dirname|__filename|window|document)$/

export const isInType = (path: NodePath): boolean =>
  path.findParent(parent => parent.isTSType() || parent.isFlowType()) !== null

/** The variables that the statement of a directive reads. */
export const variablesIn = (statement: NodePath): NodePath<types.Identifier>[] =>
  collect(
    statement,
    path => path.isIdentifier() && Boolean(path.node.loc) && path.isReferencedIdentifier() && !isInType(path),
  ) as NodePath<types.Identifier>[]

function isGlobal(file: SourceFile, name: string, usedByCode: string[]): boolean {
  // Babel keeps no binding for these declarations of TypeScript.
  const declaration = new RegExp(String.raw`\b(?:enum|namespace)\s+${name.replaceAll('$', '\\$')}\b`)
  return (
    name in globalThis || OTHER_GLOBALS.test(name) || usedByCode.includes(name) || declaration.test(file.code)
  )
}

function comesTooEarly(variable: NodePath, binding: Binding, { name, start }: Directive): boolean {
  const runsNow =
    name !== 'watch' &&
    name !== 'when' &&
    variable.scope.getFunctionParent() === binding.scope.getFunctionParent()
  return runsNow && ['let', 'const'].includes(binding.kind) && (binding.identifier.start ?? 0) > start
}

/** `used` lists the globals that the file's user code uses. */
export function vetNames(file: SourceFile, directive: Directive, statement: NodePath, used: string[]): void {
  for (const variable of variablesIn(statement)) {
    const { name } = variable.node
    const binding = variable.scope.getBinding(name)
    if (binding && comesTooEarly(variable, binding, directive))
      reject(file, directive, `uses ${name} before it is declared.`)
    const mayBeMissing = variable.parentPath.isUnaryExpression({ operator: 'typeof' })
    if (!binding && !mayBeMissing && !isGlobal(file, name, used))
      reject(
        file,
        directive,
        `names ${name}, which is no variable in scope. For a global, write globalThis.${name}.`,
      )
  }
  for (const waiting of collect(statement, path => path.isAwaitExpression())) {
    if (waiting.getFunctionParent()?.node.async === false) reject(file, directive, 'cannot await here.')
  }
}

import type { NodePath } from '@babel/core'
import { clausesOf, type ContractCall, routeOfVariable } from './contract-calls'
import { keyOf, type SourceFile } from './source-file'

function removeCall({ t }: SourceFile, call: NodePath): void {
  if (call.parentPath?.isExpressionStatement() && call.parentPath.inList) call.parentPath.remove()
  else call.replaceWith(t.unaryExpression('void', t.numericLiteral(0)))
}

/** An import that is left over would still bring the entry into the bundle. */
function removeUnusedImports(file: SourceFile): void {
  const { program, t } = file
  const { scope } = program
  scope.crawl()
  const isUnused = (name: string): boolean =>
    scope.getBinding(name)?.referenced === false && routeOfVariable(scope, name) !== undefined
  const unused = Object.values(scope.bindings).flatMap(({ path }) =>
    Object.keys(t.getBindingIdentifiers(path.node)).every(isUnused) ? [path] : [],
  )
  for (const path of new Set(unused)) {
    const declaration = path.parentPath
    if (declaration?.isImportDeclaration() && declaration.node.specifiers.length === 1) declaration.remove()
    else path.remove()
  }
  // An alias that went may have been the last use of its import.
  if (unused.length > 0) removeUnusedImports(file)
}

/** Removes all that `setAssertions(false)` would skip. */
export function stripCalls(file: SourceFile, calls: ContractCall[]): void {
  // Clauses are found first, while the bindings that lead to them are whole.
  const clauses = calls.flatMap(({ call, name }) => (name === 'contract' ? clausesOf(call) : []))
  const stripped = new Set(clauses.filter(({ node }) => keyOf(node) === 'old' || keyOf(node) === 'ensures'))
  for (const { call, name } of calls) if (name === 'assert' || name === 'affirm') removeCall(file, call)
  for (const clause of stripped) clause.remove()
  removeUnusedImports(file)
}

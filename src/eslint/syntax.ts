import type { Rule, Scope, SourceCode } from 'eslint'
import type * as ES from 'estree'

export type FunctionNode = ES.FunctionDeclaration | ES.FunctionExpression | ES.ArrowFunctionExpression

const WRAPPERS = /^(?:ChainExpression|TS(?:As|NonNull|Satisfies)Expression|TSTypeAssertion)$/

export const isWrapper = (node: ES.Node): boolean => WRAPPERS.test(node.type)

/** The expression inside any casts, which do nothing at run time. */
export const unwrap = (node: ES.Node): ES.Node =>
  isWrapper(node) ? unwrap((node as ES.ChainExpression).expression) : node

export const parentOf = (node: ES.Node): ES.Node | undefined => (node as Rule.Node).parent ?? undefined

export const isFunction = (node: ES.Node | undefined): node is FunctionNode =>
  node?.type === 'FunctionDeclaration' ||
  node?.type === 'FunctionExpression' ||
  node?.type === 'ArrowFunctionExpression'

/** The name in `a.name`, `a['name']` or `{ name: … }`. */
export function keyOf(node: ES.Node): string | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'Property') return undefined
  const key = node.type === 'Property' ? node.key : node.property
  if (key.type === 'Literal') return String(key.value)
  return key.type === 'Identifier' && !node.computed ? key.name : undefined
}

export function variableOf(identifier: ES.Identifier, source: SourceCode): Scope.Variable | undefined {
  for (let scope: Scope.Scope | null = source.getScope(identifier); scope; scope = scope.upper) {
    const variable = scope.set.get(identifier.name)
    if (variable) return variable
  }
  return undefined
}

/** The one definition of a variable that is never assigned again. TypeScript's overloads are passed over. */
export function fixedDefinition(variable: Scope.Variable | undefined): Scope.Definition | undefined {
  if (!variable || variable.references.some(reference => reference.isWrite() && !reference.init))
    return undefined
  const definitions = variable.defs.filter(
    ({ node }) => (node as { type: string }).type !== 'TSDeclareFunction',
  )
  return definitions.length === 1 ? definitions[0] : undefined
}

/** What an expression stands for, looking through casts and through variables that never change. */
export function valueOf(expression: ES.Node, source: SourceCode, seen = new Set<ES.Node>()): ES.Node {
  const node = unwrap(expression)
  if (node.type !== 'Identifier' || seen.has(node)) return node
  const definition = fixedDefinition(variableOf(node, source))
  if (definition?.type === 'FunctionName' || definition?.type === 'ClassName') return definition.node
  if (definition?.type !== 'Variable' || definition.node.id.type !== 'Identifier' || !definition.node.init)
    return node
  return valueOf(definition.node.init, source, seen.add(node))
}

// Finds the calls of the contracts entry by their import, whatever they are called locally.
import type { NodePath, types } from '@babel/core'
import { CONTRACTS_ENTRY } from './selection'
import { collect, keyOf, type Node, type SourceFile, unwrap } from './source-file'

/** The way from the entry to a value: `[]` is the module, and `['assert', 'equal']` a named check. */
type Route = string[] | undefined

export interface ContractCall {
  call: NodePath<types.CallExpression>
  /** The export that is called, or whose named check is. */
  name: string
  isNamedCheck: boolean
}

const isEntry = (node: Node | undefined): boolean =>
  node?.type === 'StringLiteral' && node.value === CONTRACTS_ENTRY

const onward = (route: Route, key: string | undefined): Route =>
  route && key !== undefined ? (key === 'default' ? route : [...route, key]) : undefined

/** The route of a name that a declaration binds, perhaps by destructuring. */
function routeOfPattern(pattern: NodePath, seen: Set<Node>): Route {
  const parent = pattern.parentPath
  if (parent?.isVariableDeclarator())
    return parent.node.init ? routeOf(parent.get('init') as NodePath, seen) : undefined
  return parent?.isObjectProperty()
    ? onward(routeOfPattern(parent.parentPath, seen), keyOf(parent.node))
    : undefined
}

/** The route of the variable `name`, if it never changes. */
export function routeOfVariable(scope: NodePath['scope'], name: string, seen = new Set<Node>()): Route {
  const binding = scope.getBinding(name)
  if (binding?.constantViolations.length !== 0) return undefined
  const { node, parent } = binding.path
  if (parent.type === 'ImportDeclaration') {
    if (!isEntry(parent.source)) return undefined
    if (node.type !== 'ImportSpecifier') return []
    return onward([], node.imported.type === 'Identifier' ? node.imported.name : node.imported.value)
  }
  if (node.type === 'TSImportEqualsDeclaration') {
    const reference = node.moduleReference
    return reference.type === 'TSExternalModuleReference' && isEntry(reference.expression) ? [] : undefined
  }
  const declared = binding.path.isVariableDeclarator()
    ? binding.path.getBindingIdentifierPaths()[name]
    : undefined
  return declared && routeOfPattern(declared, seen)
}

function routeOfCall(call: NodePath<types.CallExpression>, seen: Set<Node>): Route {
  const { callee } = call.node
  const [argument] = call.get('arguments')
  if (callee.type !== 'Identifier' || !argument) return undefined
  // The second is how TypeScript's CommonJS output imports a namespace.
  if (callee.name === 'require') return isEntry(argument.node) ? [] : undefined
  return callee.name === '__importStar' ? routeOf(argument, seen) : undefined
}

function importsEntry(node: Node): boolean {
  if (node.type === 'ImportExpression') return isEntry(node.source)
  return node.type === 'CallExpression' && node.callee.type === 'Import' && isEntry(node.arguments[0])
}

function routeOf(expression: NodePath, seen = new Set<Node>()): Route {
  const path = unwrap(expression)
  if (seen.has(path.node)) return undefined
  seen.add(path.node)
  if (path.isIdentifier()) return routeOfVariable(path.scope, path.node.name, seen)
  if (path.isMemberExpression()) return onward(routeOf(path.get('object'), seen), keyOf(path.node))
  if (path.isCallExpression()) return routeOfCall(path, seen)
  if (path.isAwaitExpression()) return importsEntry(path.node.argument) ? [] : undefined
  // Compilers write `(0, module.assert)(…)`.
  const [first, second, third] = path.isSequenceExpression() ? path.get('expressions') : []
  return first?.isLiteral() && second && !third ? routeOf(second, seen) : undefined
}

/** Inner calls come first. */
export function contractCalls({ program }: SourceFile): ContractCall[] {
  const calls = collect(program, path => path.isCallExpression()) as NodePath<types.CallExpression>[]
  return calls.flatMap(call => {
    const [name, check, further] = routeOf(call.get('callee')) ?? []
    const isOurs =
      name !== undefined && further === undefined && !(check !== undefined && check in Function.prototype)
    return isOurs ? [{ call, name, isNamedCheck: check !== undefined }] : []
  })
}

/** The properties of the clauses given to `contract`: written in the call, or in a constant that serves nothing else. */
export function clausesOf(call: NodePath<types.CallExpression>): NodePath[] {
  const [argument] = call.get('arguments')
  let clauses = argument && unwrap(argument)
  if (clauses?.isIdentifier()) {
    const binding = clauses.scope.getBinding(clauses.node.name)
    const isClauses = ({ key, parentPath }: NodePath): boolean =>
      key === 0 &&
      parentPath?.isCallExpression() === true &&
      routeOf(parentPath.get('callee'))?.join() === 'contract'
    const declarator = binding?.constant && binding.referencePaths.every(isClauses) ? binding.path : undefined
    clauses =
      declarator?.isVariableDeclarator() && declarator.node.id.type === 'Identifier' && declarator.node.init
        ? unwrap(declarator.get('init') as NodePath)
        : undefined
  }
  return clauses?.isObjectExpression() ? clauses.get('properties') : []
}

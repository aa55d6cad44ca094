import type * as ES from 'estree'

/** Vite's parser gives each node its offsets. */
export type Located<Node> = Node & { start: number; end: number }
export type Node = Located<ES.Node>
export type FunctionNode = Located<ES.Function>

export const located = <Type extends ES.Node>(node: Type): Located<Type> => node as Located<Type>

export const isFunction = (node: ES.Node): node is ES.Function =>
  node.type === 'FunctionDeclaration' ||
  node.type === 'FunctionExpression' ||
  node.type === 'ArrowFunctionExpression'

const isNode = (value: unknown): value is Node => typeof (value as Partial<Node> | null)?.type === 'string'

const nodesIn = (node: ES.Node): Node[] => Object.values(node).flat().filter(isNode)

const functionsIn = (node: Node): Node[] => (isFunction(node) ? [node] : nodesIn(node).flatMap(functionsIn))

/** The nodes directly below `node`. Libraries read the text of parameters, so of those it has only the functions. */
export function childrenOf(node: ES.Node): Node[] {
  return isFunction(node)
    ? [...node.params.map(located).flatMap(functionsIn), located(node.body)]
    : nodesIn(node)
}

function namesIn(pattern: ES.Node): string[] {
  if (pattern.type === 'Identifier') return [pattern.name]
  if (pattern.type === 'Property') return namesIn(pattern.value)
  if (pattern.type === 'AssignmentPattern') return namesIn(pattern.left)
  return childrenOf(pattern).flatMap(namesIn)
}

function varNamesIn(node: ES.Node): string[] {
  if (isFunction(node)) return []
  const isVar = node.type === 'VariableDeclaration' && node.kind === 'var'
  return isVar ? node.declarations.flatMap(({ id }) => namesIn(id)) : childrenOf(node).flatMap(varNamesIn)
}

/** A function may share its name with a `var` or another function in the body of a function, but not in a block. */
export function isLegalAsBlock(body: ES.BlockStatement): boolean {
  const functions = body.body.flatMap(node => (node.type === 'FunctionDeclaration' ? [node.id.name] : []))
  if (functions.length === 0) return true
  return (
    new Set(functions).size === functions.length && !varNamesIn(body).some(name => functions.includes(name))
  )
}

/** The name of the function or the method that `node` calls. */
export function calleeName(node: ES.Node): string | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined
  const { callee } = node
  const name = callee.type === 'MemberExpression' && !callee.computed ? callee.property : callee
  return name.type === 'Identifier' ? name.name : undefined
}

/** Where the body of an arrow function begins, with its parentheses and comments. */
export function startOfBody(code: string, { start, params, body }: FunctionNode): number {
  const last = params.at(-1)
  const from = last ? located(last).end : start
  const matches = code.slice(from, located(body).start).matchAll(/\/\*[^]*?\*\/|\/\/.*|(=>\s*)/g)
  const { index = 0, 0: arrow = '' } = [...matches].find(([, isArrow]) => isArrow) ?? {}
  return from + index + arrow.length
}

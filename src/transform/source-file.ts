import type * as Babel from '@babel/core'
import type { NodePath, types } from '@babel/core'

export type Node = types.Node
export type Expression = types.Expression

/** The file that is being transformed, and the Babel that was handed to the plugin. */
export interface SourceFile {
  babel: typeof Babel
  t: typeof types
  program: NodePath<types.Program>
  code: string
  root: string
  /** Relative to the root, with forward slashes. */
  path: string
}

const WRAPPERS =
  /^(?:ParenthesizedExpression|TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|TypeCastExpression)$/

/** Parentheses and casts do nothing at run time. */
export const isWrapper = (node: Node): boolean => WRAPPERS.test(node.type)

export const unwrap = (path: NodePath): NodePath =>
  isWrapper(path.node) ? unwrap(path.get('expression')) : path

/** A node as its author wrote it, on one line. */
export const textOf = ({ code }: SourceFile, { start, end }: Node): string =>
  code.slice(start ?? 0, end ?? 0).replace(/\s*\n\s*/g, ' ')

/** Replaces a node by one that `textOf` still reads as the original. */
export function replace(path: NodePath, replacement: Node): void {
  const { start, end } = path.node
  path.replaceWith(Object.assign(replacement, { start, end }))
}

/** A name that the file does not use. Jest lets a mock's factory reach only those that begin with `mock`. */
export const newName = (scope: NodePath['scope'], hint: string): string =>
  `mock${scope.generateUid(`contracts_${hint}`)}`

/** Declares a new variable with `var`. */
export function declareVariable(scope: NodePath['scope'], hint: string): string {
  const id: types.Identifier = { type: 'Identifier', name: newName(scope, hint) }
  scope.push({ id, kind: 'var', unique: true })
  return id.name
}

/** The name in `a.name`, `a['name']` or `{ name: … }`. */
export function keyOf(node: Node): string | undefined {
  const key = 'property' in node ? node.property : 'key' in node ? node.key : undefined
  if (key?.type === 'StringLiteral') return key.value
  return key?.type === 'Identifier' && !('computed' in node && node.computed) ? key.name : undefined
}

/** The paths below `root` that `wanted` accepts, inner ones first, so that each can be replaced in turn. */
export function collect(root: NodePath, wanted: (path: NodePath) => boolean): NodePath[] {
  const found: NodePath[] = []
  root.traverse({ exit: path => void (wanted(path) && found.push(path)) })
  return found
}

/** The innermost node around a position in the source, such as that of a comment. */
export const innermostAround = (program: NodePath, position: number): NodePath =>
  collect(
    program,
    ({ node: { start, end } }) => (start ?? Infinity) <= position && position < (end ?? 0),
  )[0] ?? program

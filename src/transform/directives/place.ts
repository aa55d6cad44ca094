// Puts a statement where a directive's comment stands.
import type { NodePath, types } from '@babel/core'
import { collect, innermostAround, type Node, type SourceFile } from '../source-file'
import { type Directive, reject } from './parse'

function neverCompletes(statement: Node | null | undefined): boolean {
  if (statement?.type === 'BlockStatement') return statement.body.some(neverCompletes)
  if (statement?.type === 'IfStatement')
    return neverCompletes(statement.consequent) && neverCompletes(statement.alternate)
  return /^(?:Return|Throw|Break|Continue)Statement$/.test(statement?.type ?? '')
}

/** A body without braces on a line of its own gets them, so that the directive which trails it runs with it. */
function addBraces({ program, t }: SourceFile, { start, line }: Directive): void {
  const isTrailed = (path: NodePath): boolean =>
    path.isStatement() &&
    ['body', 'consequent', 'alternate'].includes(String(path.key)) &&
    !path.isBlockStatement() &&
    !path.parentPath.isLabeledStatement() &&
    !(path.key === 'alternate' && path.isIfStatement()) &&
    path.node.loc?.end.line === line &&
    path.node.loc.start.line !== path.parent.loc?.start.line
  const [body] = collect(program, isTrailed)
  if (!body) return
  const block = t.blockStatement([body.node as types.Statement])
  body.replaceWith(Object.assign(block, { start: body.node.start, end: start + 1 }))
}

/** The innermost node around the comment. A `case` reaches to the next one. */
function containerOf({ program }: SourceFile, position: number): NodePath {
  const inner = innermostAround(program, position)
  if (!inner.isSwitchStatement()) return inner
  return inner.get('cases').findLast(({ node }) => (node.start ?? 0) < position) ?? inner
}

/** Inserts an empty statement for the directive, and returns its path. */
export function makePlace(file: SourceFile, directive: Directive): NodePath {
  addBraces(file, directive)
  const container = containerOf(file, directive.start)
  const key = container.isSwitchCase() ? 'consequent' : 'body'
  if (!/^(?:Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchCase)$/.test(container.node.type))
    reject(file, directive, 'could never run here. Put it between statements, in a block with braces.')

  const before = (container.get(key) as NodePath[]).filter(({ node }) => (node.start ?? 0) < directive.start)
  if (before.some(({ node }) => neverCompletes(node)))
    reject(
      file,
      directive,
      'could never run, since it follows a return, throw, break or continue. Put it before that.',
    )
  const empty = Object.assign(file.t.emptyStatement(), { start: directive.start })
  const previous = before.at(-1)
  const [place] = previous
    ? previous.insertAfter(empty)
    : (container as NodePath<types.BlockStatement>).unshiftContainer(key as 'body', empty)
  return place
}

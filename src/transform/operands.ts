// Records the operands of a condition as it runs, by turning `a < b` into `(_a = a) < (_b = b)`.
// Nothing moves and nothing runs twice, so the order of effects and the short circuits stay.
import type { NodePath, types } from '@babel/core'
import { declareVariable, type Expression, replace, type SourceFile, textOf, unwrap } from './source-file'

const COMPARISONS = ['===', '!==', '==', '!=', '<', '<=', '>', '>=', 'in', 'instanceof']

/** Elements of a list of `[source, value]` pairs. */
type Rows = (Expression | types.SpreadElement)[]

/** Whether its value would tell the reader nothing that its source does not. */
function speaksForItself(operand: NodePath): boolean {
  const path = unwrap(operand)
  if (path.isTemplateLiteral()) return path.node.expressions.length === 0
  if (path.isUnaryExpression()) return speaksForItself(path.get('argument'))
  if (path.isArrayExpression())
    return path.get('elements').every(element => element.isLiteral() && speaksForItself(element))
  if (path.isIdentifier()) return /^(?:undefined|NaN|Infinity)$/.test(path.node.name)
  // An assignment would also give an anonymous function a name.
  return path.isLiteral() || path.isFunction() || path.isClass() || !path.isExpression() || path.isSuper()
}

function record(file: SourceFile, operand: NodePath): types.Identifier {
  const { t } = file
  const name = declareVariable(operand.scope, 'operand')
  replace(operand, t.assignmentExpression('=', t.identifier(name), operand.node as Expression))
  return t.identifier(name)
}

function rowOf(file: SourceFile, operand: NodePath): Rows {
  if (speaksForItself(operand)) return []
  const { t } = file
  return [t.arrayExpression([t.stringLiteral(textOf(file, operand.node)), record(file, operand)])]
}

/** `list` in `list.includes(x)` is worth showing. `Number` in `Number.isInteger(x)`, or a module, is not. */
function receiverOf(call: NodePath<types.CallExpression>): NodePath[] {
  const callee = unwrap(call.get('callee'))
  if (!callee.isMemberExpression()) return []
  const object = callee.get('object')
  if (!object.isIdentifier()) return [object]
  const binding = object.scope.getBinding(object.node.name)
  return binding && !binding.path.isImportNamespaceSpecifier() ? [object] : []
}

function argumentRows(file: SourceFile, operand: NodePath): Rows {
  const inner = unwrap(operand)
  const call = inner.isAwaitExpression() ? unwrap(inner.get('argument')) : inner
  if (!call.isCallExpression()) return []
  const given = call
    .get('arguments')
    .map(argument => (argument.isSpreadElement() ? argument.get('argument') : argument))
  return [...receiverOf(call), ...given].flatMap(part => rowOf(file, part))
}

function sideRows(file: SourceFile, side: NodePath): Rows {
  const inner = argumentRows(file, side)
  return [...rowOf(file, side), ...inner]
}

/** Rewrites `condition`, and returns the rows of the operands that made it come out as `outcome`. */
export function decidingRows(file: SourceFile, condition: NodePath, outcome: boolean): Rows {
  const { t } = file
  const path = unwrap(condition)
  if (path.isUnaryExpression() && path.node.operator === '!')
    return decidingRows(file, path.get('argument'), !outcome)
  if (path.isBinaryExpression() && COMPARISONS.includes(path.node.operator)) {
    const sides =
      path.node.operator === 'instanceof' ? [path.get('left')] : [path.get('left'), path.get('right')]
    return sides.flatMap(side => sideRows(file, side))
  }
  if (!path.isLogicalExpression() || path.node.operator === '??') {
    const rows = argumentRows(file, path)
    return rows.length > 0 ? rows : rowOf(file, condition)
  }

  const [left, right] = [
    decidingRows(file, path.get('left'), outcome),
    decidingRows(file, path.get('right'), outcome),
  ]
  // A true `&&` and a false `||` take both sides. Otherwise one side decided: the last that ran.
  const isAnd = path.node.operator === '&&'
  if (isAnd === outcome) return [...left, ...right]
  const [ifTruthy, ifFalsy] = isAnd ? [right, left] : [left, right]
  const leftValue = record(file, path.get('left'))
  return [
    t.spreadElement(
      t.conditionalExpression(leftValue, t.arrayExpression(ifTruthy), t.arrayExpression(ifFalsy)),
    ),
  ]
}

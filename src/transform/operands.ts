// Records the operands of a condition as it runs, by turning `a < b` into `(_a = a) < (_b = b)`.
// Nothing moves and nothing runs twice, so the order of effects and the short circuits stay.
import type { NodePath, types } from '@babel/core'
import type { Expression, SourceFile } from './source-file'
import { declareVariable, keyOf, replace, textOf, unwrap } from './source-file'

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

/** `list` in `list.includes(x)` or `list[i]` is worth showing. `Number` in `Number.isInteger(x)`, or a module, is not. */
function ownerOf(member: NodePath<types.MemberExpression>): NodePath[] {
  const object = member.get('object')
  // The environment holds secrets, and messages end up in logs.
  if ((object.isIdentifier() ? object.node.name : keyOf(object.node)) === 'env') return []
  if (!object.isIdentifier()) return [object]
  const { path } = object.scope.getBinding(object.node.name) ?? {}
  return path && !path.isImportNamespaceSpecifier() && !path.isTSEnumDeclaration() ? [object] : []
}

/** The rows of whichever side `test` selects as the condition runs. */
function either({ t }: SourceFile, test: Expression, ifTruthy: Rows, ifFalsy: Rows): types.SpreadElement {
  return t.spreadElement(
    t.conditionalExpression(test, t.arrayExpression(ifTruthy), t.arrayExpression(ifFalsy)),
  )
}

function inputsOfCall(call: NodePath<types.CallExpression>): NodePath[] {
  const callee = unwrap(call.get('callee'))
  const given = call
    .get('arguments')
    .map(argument => (argument.isSpreadElement() ? argument.get('argument') : argument))
  return [...(callee.isMemberExpression() ? ownerOf(callee) : []), ...given]
}

/** Arithmetic and choices are shown by their inputs, and not step by step. */
const isStep = (path: NodePath): boolean =>
  path.isBinaryExpression() || path.isLogicalExpression() || path.isConditionalExpression()

/** The rows of what `operand` is computed from. A part that did not run has none. */
function inputRows(file: SourceFile, operand: NodePath): Rows {
  const { t } = file
  const path = unwrap(operand)
  const rowsOf = (part: NodePath): Rows => (isStep(unwrap(part)) ? inputRows : valueRows)(file, part)
  if (path.isAwaitExpression()) return inputRows(file, path.get('argument'))
  if (path.isCallExpression()) return inputsOfCall(path).flatMap(part => valueRows(file, part))
  if (path.isBinaryExpression()) return [...rowsOf(path.get('left')), ...rowsOf(path.get('right'))]
  if (path.isUnaryExpression() && '+-~!'.includes(path.node.operator)) return rowsOf(path.get('argument'))
  if (path.isTemplateLiteral()) return path.get('expressions').flatMap(rowsOf)
  if (path.isMemberExpression()) {
    if (!path.node.computed) return inputRows(file, path.get('object'))
    return [...ownerOf(path), path.get('property')].flatMap(rowsOf)
  }
  if (path.isConditionalExpression()) {
    const test = rowsOf(path.get('test'))
    const choice = record(file, path.get('test'))
    return [...test, either(file, choice, rowsOf(path.get('consequent')), rowsOf(path.get('alternate')))]
  }
  if (!path.isLogicalExpression()) return []
  const [left, right] = [rowsOf(path.get('left')), rowsOf(path.get('right'))]
  const leftValue = record(file, path.get('left'))
  const { operator } = path.node
  const ranRight =
    operator === '??'
      ? t.binaryExpression('==', leftValue, t.nullLiteral())
      : operator === '||'
        ? t.unaryExpression('!', leftValue)
        : leftValue
  return [...left, either(file, ranRight, right, [])]
}

/** The row of `operand`, and then those of its inputs. */
function valueRows(file: SourceFile, operand: NodePath): Rows {
  const inputs = inputRows(file, operand)
  return [...rowOf(file, operand), ...inputs]
}

/** Rewrites `condition`, and returns the rows of the operands that made it come out as `outcome`. */
export function decidingRows(file: SourceFile, condition: NodePath, outcome: boolean): Rows {
  const path = unwrap(condition)
  if (path.isUnaryExpression() && path.node.operator === '!')
    return decidingRows(file, path.get('argument'), !outcome)
  if (path.isBinaryExpression() && COMPARISONS.includes(path.node.operator)) {
    const sides =
      path.node.operator === 'instanceof' ? [path.get('left')] : [path.get('left'), path.get('right')]
    return sides.flatMap(side => valueRows(file, side))
  }
  if (!path.isLogicalExpression() || path.node.operator === '??') {
    // That a call or a choice has answered no goes without saying.
    const inner = path.isAwaitExpression() ? unwrap(path.get('argument')) : path
    const isAnswer = inner.isCallExpression() || inner.isConditionalExpression()
    const inputs = inputRows(file, path)
    return isAnswer && inputs.length > 0 ? inputs : [...rowOf(file, condition), ...inputs]
  }

  const left = decidingRows(file, path.get('left'), outcome)
  const right = decidingRows(file, path.get('right'), outcome)
  // A true `&&` and a false `||` take both sides. Otherwise one side decided: the last that ran.
  const isAnd = path.node.operator === '&&'
  if (isAnd === outcome) return [...left, ...right]
  const [ifTruthy, ifFalsy] = isAnd ? [right, left] : [left, right]
  return [either(file, record(file, path.get('left')), ifTruthy, ifFalsy)]
}

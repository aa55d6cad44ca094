// Says what one mention of a variable does with it.
import type { NodePath, types } from '@babel/core'
import { isWrapper } from '../source-file'
import { isInType } from './names'

export interface Write {
  /** The variable, or the field that is reached through it. */
  target: NodePath
  isField: boolean
  /** An assignment, `++`, `--`, `delete`, a declaration, or a `for…in` or `for…of` loop. */
  writer: NodePath
  /** Whether the target stands in a pattern or a loop's head, where no expression has its new value. */
  isDestructured: boolean
}

const outsideWrappers = (path: NodePath): NodePath =>
  path.parentPath && isWrapper(path.parent) && path.key === 'expression'
    ? outsideWrappers(path.parentPath)
    : path

function outermostField(path: NodePath): NodePath {
  const { key, parentPath } = outsideWrappers(path)
  const goesOn =
    key === 'object' && (parentPath?.isMemberExpression() || parentPath?.isOptionalMemberExpression())
  return goesOn ? outermostField(parentPath) : path
}

function outermostPattern(path: NodePath): NodePath {
  const { key, parentPath: parent } = path
  const isPart =
    parent?.isArrayPattern() ||
    parent?.isObjectPattern() ||
    parent?.isRestElement() ||
    (parent?.isAssignmentPattern() && key === 'left') ||
    (parent?.isObjectProperty() && key === 'value' && parent.parentPath.isObjectPattern())
  return isPart ? outermostPattern(parent) : path
}

function writerOf({ key, parentPath: parent }: NodePath): NodePath | undefined {
  if (!parent) return undefined
  if (parent.isUpdateExpression() || parent.isUnaryExpression({ operator: 'delete' })) return parent
  if (key === 'left' && (parent.isAssignmentExpression() || parent.isForXStatement())) return parent
  return key === 'id' && parent.isVariableDeclarator() && parent.node.init ? parent.parentPath : undefined
}

export function writeThrough(variable: NodePath<types.Identifier>): Write | undefined {
  const target = outermostField(variable)
  const whole = outsideWrappers(target)
  const pattern = outermostPattern(whole)
  const writer = writerOf(pattern)
  const isDestructured = pattern !== whole || writer?.isExpression() === false
  return writer && { target, isField: target !== variable, writer, isDestructured }
}

/** Whether the mention reads the variable in a place where any other expression could stand too. */
export const isPlainRead = (variable: NodePath): boolean =>
  variable.isReferencedIdentifier() &&
  !isInType(variable) &&
  (!variable.parent.type.startsWith('TS') || isWrapper(variable.parent)) &&
  variable.parent.type !== 'ExportSpecifier'

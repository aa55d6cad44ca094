// The build-time half of explained conditions. src/contracts/explanation.ts is the other.
import type { NodePath, types } from '@babel/core'
import { clausesOf, type ContractCall } from './contract-calls'
import { decidingRows } from './operands'
import { collect, type Expression, keyOf, replace, type SourceFile, textOf, unwrap } from './source-file'

type Call = NodePath<types.CallExpression>

function memberOfCallee({ t }: SourceFile, call: Call, name: string): Expression {
  return t.memberExpression(t.cloneNode(call.node.callee as Expression, true, true), t.identifier(name))
}

const withoutParentheses = (node: types.Node): types.Node =>
  node.type === 'ParenthesizedExpression' ? withoutParentheses(node.expression) : node

/** `condition` becomes `condition ? true : check.__explain?.('condition', operands)`. A mocked check has no such method. */
function explainCondition(file: SourceFile, call: Call, condition: NodePath): void {
  if (!condition.isExpression() || unwrap(condition).isLiteral()) return
  const { t } = file
  const source = t.stringLiteral(textOf(file, withoutParentheses(condition.node)))
  const operands = t.arrayExpression(decidingRows(file, condition, false))
  const explain = t.optionalCallExpression(memberOfCallee(file, call, '__explain'), [source, operands], true)
  // A function's answer is passed on as it is, because the check refuses a promise.
  const isArgument = condition.parent === call.node
  replace(
    condition,
    isArgument
      ? t.conditionalExpression(condition.node, t.booleanLiteral(true), explain)
      : t.logicalExpression('||', condition.node, explain),
  )
}

/** The first name in the callee, which the code added to a clause must be able to reach. */
function rootNameOf(callee: NodePath): string | undefined {
  const [first] = callee.isIdentifier() ? [callee] : collect(callee, path => path.isReferencedIdentifier())
  return first?.isIdentifier() ? first.node.name : undefined
}

/** Explains what an inline function returns. */
function explainFunction(file: SourceFile, call: Call, candidate: NodePath): void {
  const fn = unwrap(candidate)
  if (!fn.isFunction() || fn.node.async || fn.node.generator) return
  const returns = collect(fn, path => path.isReturnStatement() && path.getFunctionParent()?.node === fn.node)
  const body = fn.get('body')
  const name = rootNameOf(call.get('callee')) ?? ''
  for (const answer of body.isExpression() ? [body] : returns.map(path => path.get('argument') as NodePath)) {
    const isShadowed = answer.scope.getBindingIdentifier(name) !== call.scope.getBindingIdentifier(name)
    if (!isShadowed) explainCondition(file, call, answer)
  }
}

function conditionsIn(clause: NodePath): NodePath[] {
  if (!clause.isObjectProperty()) return clause.isObjectMethod({ kind: 'method' }) ? [clause] : []
  const value = unwrap(clause.get('value'))
  return value.isArrayExpression()
    ? (value.get('elements').filter(element => element.node) as NodePath[])
    : [value]
}

/** `assert(…)` becomes `assert.__switch?.on === false ? void 0 : assert(…)`. */
function skipWhileOff(file: SourceFile, call: Call): void {
  const { t } = file
  const nothing = t.unaryExpression('void', t.numericLiteral(0))
  const state = memberOfCallee(file, call, '__switch')
  const isOn = t.optionalMemberExpression(state, t.identifier('on'), false, true)
  const isOff = t.binaryExpression('===', isOn, t.booleanLiteral(false))
  replace(call, t.conditionalExpression(isOff, nothing, call.node))
}

export function explainCalls(file: SourceFile, calls: ContractCall[]): void {
  // Several contracts may share their clauses.
  const explained = new Set<types.Node>()
  for (const { call, name, isNamedCheck } of calls) {
    const [first] = call.get('arguments')
    // A callee such as `(await import(…)).assert` cannot be repeated.
    if (collect(call.get('callee'), path => path.isAwaitExpression()).length > 0) continue
    if (first && !isNamedCheck && (name === 'assert' || name === 'requires'))
      explainCondition(file, call, first)
    if (first && name === 'affirm') explainFunction(file, call, first)
    if (name === 'assert') skipWhileOff(file, call)
    for (const clause of name === 'contract' ? clausesOf(call) : []) {
      if (explained.has(clause.node) || !['requires', 'ensures'].includes(keyOf(clause.node) ?? '')) continue
      explained.add(clause.node)
      for (const condition of conditionsIn(clause)) explainFunction(file, call, condition)
    }
  }
}

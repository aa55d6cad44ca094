import type * as Babel from '@babel/core'
import type { NodePath, types } from '@babel/core'
import { type Emit, EMIT_FORMS, isEmit } from '../options'
import { CONTRACTS_ENTRY } from '../selection'
import { collect, declareVariable, type Expression, newName, type SourceFile, textOf } from '../source-file'
import { type Binding, variablesIn, vetNames } from './names'
import { type Directive, parseDirectives, reject } from './parse'
import { makePlace } from './place'
import { Traces } from './traces'
import type { Watch, Watching } from './watch'

/** A directive, and the statement that stands for it. */
interface Placed {
  directive: Directive
  statement: NodePath
}

/** Code that asks `typeof require` runs without it too, and `typeof module` alone exports nothing. */
function usesCommonJs({ program }: SourceFile): boolean {
  const mentions = collect(
    program,
    path =>
      path.isReferencedIdentifier() &&
      /^(?:require|module|exports)$/.test(path.node.name) &&
      !path.scope.hasBinding(path.node.name),
  )
  const isAskedFor = (path: NodePath): boolean =>
    path.parentPath?.isUnaryExpression({ operator: 'typeof' }) === true
  const isRequire = (path: NodePath): boolean => path.isIdentifier({ name: 'require' })
  const mayLackRequire = mentions.some(path => isRequire(path) && isAskedFor(path))
  return mentions.some(path => !isAskedFor(path) && !(mayLackRequire && isRequire(path)))
}

function isEsModule(file: SourceFile, options: Babel.TransformOptions): boolean {
  const { program, path } = file
  if (/\.m[jt]s$/.test(path) || program.node.body.some(({ type }) => /^(?:Import|Export)/.test(type)))
    return true
  if (/\.c[jt]s$/.test(path)) return false
  if (collect(program, inner => inner.isMetaProperty() && inner.node.meta.name === 'import').length > 0)
    return true
  return !usesCommonJs(file) && options.caller?.supportsStaticESM === true
}

function importAssert(file: SourceFile, name: string, asModule: boolean): void {
  const source = asModule
    ? `import { assert as ${name} } from '${CONTRACTS_ENTRY}'`
    : `var ${name} = require('${CONTRACTS_ENTRY}').assert`
  if (asModule) file.program.node.sourceType = 'module'
  file.program.unshiftContainer('body', file.babel.template.statement.ast(source))
}

function emitOf(file: SourceFile, directive: Directive): Emit {
  const [given] = directive.args
  const [property, another] = given?.type === 'ObjectExpression' ? given.properties : []
  const path =
    property?.type === 'ObjectProperty' &&
    !another &&
    file.t.isIdentifier(property.key, { name: 'file' }) &&
    property.value
  const emit =
    given?.type === 'StringLiteral'
      ? given.value
      : path && path.type === 'StringLiteral' && { file: path.value }
  return isEmit(emit) ? emit : reject(file, directive, `takes ${EMIT_FORMS}, written out.`)
}

/** What a directive does where it stands. `watch` and `when` only hold their argument until they are linked up. */
function expressionFor(
  file: SourceFile,
  directive: Directive,
  traces: Traces,
  assertName: string,
): Expression {
  const { t } = file
  const { name, call, args } = directive
  const first = args[0] as Expression
  if (name === 'assert') {
    // The call keeps the comment's position, and its callee is renamed without one.
    return Object.assign(call, { callee: t.identifier(assertName) })
  }
  if (name === 'emit') return traces.emit(directive, first)
  if (name === 'dump')
    return t.sequenceExpression(
      args.map(argument => traces.emit(directive, textOf(file, argument), argument)),
    )
  return name === 'when' ? t.arrowFunctionExpression([], first) : first
}

/** Turns the statement into `variable = value`, for a new variable that all code in `scope` can reach. */
function assignNewVariable(
  { t }: SourceFile,
  { statement }: Placed,
  scope: Binding['scope'],
  value: Expression,
): string {
  const name = declareVariable(scope.getFunctionParent() ?? scope.getProgramParent(), 'watching')
  ;(statement.get('expression') as NodePath).replaceWith(
    t.assignmentExpression('=', t.identifier(name), value),
  )
  return name
}

function linkWatch(file: SourceFile, placed: Placed, watches: Map<types.Identifier, Watch>): void {
  const { directive, statement } = placed
  const [variable] = directive.args
  const binding = variable?.type === 'Identifier' ? statement.scope.getBinding(variable.name) : undefined
  if (!binding)
    reject(file, directive, 'takes the name of a variable that this file declares, and that is in scope.')
  const watch = watches.get(binding.identifier) ?? { start: directive.start, switches: [], conditions: [] }
  watch.switches.push(assignNewVariable(file, placed, binding.scope, file.t.booleanLiteral(true)))
  watches.set(binding.identifier, watch)
}

function linkCondition(file: SourceFile, placed: Placed, watches: Map<types.Identifier, Watch>): void {
  const { directive, statement } = placed
  const bindings = new Set(variablesIn(statement).map(({ scope, node }) => scope.getBinding(node.name)))
  const watched = [...bindings].filter(
    (binding): binding is Binding => binding !== undefined && watches.has(binding.identifier),
  )
  const depthOf = (binding: Binding): number => binding.scope.path.getAncestry().length
  const [outermost] = watched.sort((a, b) => depthOf(a) - depthOf(b))
  if (!outermost) reject(file, directive, 'names no watched variable. Add #watch(name) for one of them.')
  const test = (statement.node as types.ExpressionStatement).expression
  const condition = {
    start: directive.start,
    source: textOf(file, directive.args[0] as Expression),
    test: assignNewVariable(file, placed, outermost.scope, test),
  }
  for (const { identifier } of watched) watches.get(identifier)?.conditions.push(condition)
}

/** Turns each directive into a statement, and returns what is to be watched. */
export function addDirectives(file: SourceFile, options: Babel.TransformOptions, emit: Emit): Watching {
  const { t, program } = file
  const directives = parseDirectives(file, options.parserOpts ?? {})
  const globalsOfCode = Object.keys(program.scope.globals)
  const asModule = isEsModule(file, options)
  const traces = new Traces(file, emit)
  const assertName = newName(program.scope, 'assert')

  const placed = directives.flatMap((directive): Placed[] => {
    if (directive.name === 'emitType') {
      traces.redirect(directive.start, emitOf(file, directive))
      return []
    }
    const statement = makePlace(file, directive)
    const expression = expressionFor(file, directive, traces, assertName)
    statement.replaceWith(
      Object.assign(t.expressionStatement(expression), { start: directive.start, loc: directive.call.loc }),
    )
    vetNames(file, directive, statement, globalsOfCode)
    return [{ directive, statement }]
  })

  const named = (name: Directive['name']): Placed[] =>
    placed.filter(({ directive }) => directive.name === name)
  const watches = new Map<types.Identifier, Watch>()
  for (const one of named('watch')) linkWatch(file, one, watches)
  for (const one of named('when')) linkCondition(file, one, watches)
  if (named('assert').length > 0) importAssert(file, assertName, asModule)
  program.scope.crawl()
  return { traces, watches, directiveStatements: new Set(placed.map(({ statement }) => statement.node)) }
}

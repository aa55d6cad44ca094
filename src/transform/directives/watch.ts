// Traces the reads and writes of watched variables. Each expression stays whole and is only wrapped,
// and no field is read a second time, so the program computes what it did.
import type { NodePath, types } from '@babel/core'
import type { Expression, Node, SourceFile } from '../source-file'
import { collect, declareVariable, replace, textOf } from '../source-file'
import { isPlainRead, type Write, writeThrough } from './accesses'
import type { Traces } from './traces'

export interface Watch {
  start: number
  /** The variables that are set once a `#watch` has run. */
  switches: string[]
  /** `test` is the variable that holds a `#when`'s condition as a function, once that has run. */
  conditions: { start: number; source: string; test: string }[]
}

export interface Watching {
  traces: Traces
  /** By the identifier that declares the variable. */
  watches: Map<types.Identifier, Watch>
  directiveStatements: Set<Node>
}

interface Mention {
  variable: NodePath<types.Identifier>
  name: string
  line: number
  start: number
  watch: Watch
}

type Value = () => Expression

function mentionOf(path: NodePath, { watches, directiveStatements }: Watching): Mention | undefined {
  if (!path.isIdentifier()) return undefined
  const { name, loc, start } = path.node
  const binding = path.scope.getBinding(name)
  const watch = binding && watches.get(binding.identifier)
  if (!watch || !loc) return undefined
  // The switch lives in the function's body, out of reach of its parameters.
  const home = binding.scope.getFunctionParent()?.block
  const isApart = path.find(
    ({ node, listKey, parent }) => directiveStatements.has(node) || (listKey === 'params' && parent === home),
  )
  return isApart ? undefined : { variable: path, name, watch, line: loc.start.line, start: start ?? 0 }
}

class Instrumenter {
  readonly #file: SourceFile
  readonly #traces: Traces

  constructor(file: SourceFile, traces: Traces) {
    this.#file = file
    this.#traces = traces
  }

  read(mention: Mention): void {
    const { variable, name } = mention
    if (variable.parentPath.isObjectProperty({ shorthand: true })) {
      // `{ __proto__: x }` would set the prototype, where `{ __proto__ }` does not.
      if (name === '__proto__') return
      variable.parentPath.node.shorthand = false
    }
    replace(variable, this.#tracedRead(mention, variable.node))
  }

  write(mention: Mention, write: Write): void {
    const { t } = this.#file
    const { writer, target, isField, isDestructured } = write
    const { name } = mention
    const label = textOf(this.#file, target.node)
    if (isField && !isDestructured) return this.#writeField(mention, writer, label)
    const after = this.#afterWrite(
      mention,
      isField ? `write ${label}, so that ${name}` : `write ${name}`,
      t.identifier(name),
    )
    if (writer.isExpression()) return this.#writeVariable(mention, writer, after)
    if (writer.isForXStatement()) {
      // In a block of its own, where the body's variables cannot shadow ours.
      writer.node.body = t.blockStatement([...after, writer.node.body])
      return
    }
    const statement = writer.parentPath?.isExportNamedDeclaration() ? writer.parentPath : writer
    if (statement.inList) statement.insertAfter(after)
  }

  #tracedRead(mention: Mention, variable: types.Identifier): Expression {
    return this.#traces.tap(variable, value => [this.#trace(mention, `read ${mention.name}`, value())])
  }

  #trace({ watch, start, line }: Mention, text: string, value?: Expression): types.Statement {
    const { t } = this.#file
    const isOn = watch.switches
      .map((name): Expression => t.identifier(name))
      .reduce((a, b) => t.logicalExpression('||', a, b))
    const emit = this.#traces.emit({ line, start: Math.max(start, watch.start) }, text, value)
    return this.#traces.emitIf(isOn, emit)
  }

  #afterWrite(mention: Mention, text: string, value?: Expression): types.Statement[] {
    const conditions = mention.watch.conditions.map(({ start, source, test }) => {
      const emit = this.#traces.emit(
        { line: mention.line, start: Math.max(start, mention.start) },
        `when ${source}`,
      )
      return this.#traces.emitIf(this.#traces.holds(test), emit)
    })
    return [this.#trace(mention, text, value), ...conditions]
  }

  #writeVariable(mention: Mention, writer: NodePath<Expression>, after: types.Statement[]): void {
    const { t } = this.#file
    const { name } = mention
    const { node } = writer
    const traced = (expression: Expression): Expression => this.#traces.tap(expression, () => after)
    const read = (): Expression => this.#tracedRead(mention, t.identifier(name))
    const operator =
      node.type === 'AssignmentExpression'
        ? node.operator.slice(0, -1)
        : node.type === 'UpdateExpression'
          ? node.operator
          : ''
    if (node.type === 'AssignmentExpression' && isLogical(operator)) {
      node.operator = '='
      return replace(writer, t.logicalExpression(operator, read(), traced(node)))
    }
    replace(writer, operator === '' ? traced(node) : t.sequenceExpression([read(), traced(node)]))
  }

  #writeField(mention: Mention, writer: NodePath, label: string): void {
    const { t, babel } = this.#file
    const node = writer.node as Expression
    const after = (value: Value): types.Statement[] => this.#afterWrite(mention, `write ${label}`, value())
    let listen = after
    if (node.type === 'UnaryExpression') listen = () => this.#afterWrite(mention, `delete ${label}`)
    if (node.type === 'UpdateExpression' && !node.prefix) {
      // `a.b++` gives the old value, so the listener steps its own copy.
      listen = value => [t.expressionStatement(t.updateExpression(node.operator, value())), ...after(value)]
    }
    if (node.type !== 'AssignmentExpression' || !isLogical(node.operator.slice(0, -1)))
      return replace(writer, this.#traces.tap(node, listen))

    // `a.b ||= c` writes only if it gets as far as `c`.
    const wrote = declareVariable(writer.scope, 'wrote')
    node.right = t.sequenceExpression([babel.template.expression.ast(`${wrote} = true`), node.right])
    const traced = this.#traces.tap(node, value => [
      t.ifStatement(t.identifier(wrote), t.blockStatement(after(value))),
    ])
    replace(writer, t.sequenceExpression([babel.template.expression.ast(`${wrote} = false`), traced]))
  }
}

const isLogical = (operator: string): operator is '||' | '&&' | '??' => ['||', '&&', '??'].includes(operator)

export function addWatches(file: SourceFile, watching: Watching): void {
  if (watching.watches.size === 0) return
  const instrumenter = new Instrumenter(file, watching.traces)
  const mentions = collect(file.program, path => path.isIdentifier()).flatMap(
    path => mentionOf(path, watching) ?? [],
  )
  const accesses = mentions.map(mention => ({ mention, write: writeThrough(mention.variable) }))
  for (const { mention, write } of accesses)
    if (!write && isPlainRead(mention.variable)) instrumenter.read(mention)
  // Inner writes first, since wrapping an outer one moves what is in it.
  const depthOf = (write: Write | undefined): number => write?.writer.getAncestry().length ?? 0
  for (const { mention, write } of accesses.sort((a, b) => depthOf(b.write) - depthOf(a.write)))
    if (write) instrumenter.write(mention, write)
}

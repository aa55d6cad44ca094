import { resolve } from 'node:path'
import type { types } from '@babel/core'
import type { Emit } from '../options'
import { type Expression, newName, type SourceFile } from '../source-file'
import { print } from './print'
import { asText, holds, tap, trace, unlessTracing } from './tracer'

/** Where in the file a trace comes from. */
export interface Site {
  start: number
  line: number
}

type Helper = (...args: never[]) => unknown

/** Builds the calls that emit a file's traces. */
export class Traces {
  readonly #file: SourceFile
  readonly #emits: { start: number; emit: Emit }[]
  readonly #helpers = new Map<object, string>()

  constructor(file: SourceFile, emit: Emit) {
    this.#file = file
    this.#emits = [{ start: -1, emit }]
  }

  /** Sets where traces go for the rest of the file. */
  redirect(start: number, emit: Emit): void {
    this.#emits.push({ start, emit })
  }

  /** Emits `file:line text`, and then ` = value` if there is one. */
  emit({ start, line }: Site, text: string | Expression, value?: Expression): Expression {
    const { t, root, path } = this.#file
    const { emit = 'warn' } = this.#emits.findLast(change => change.start <= start) ?? {}
    const target = t.valueToNode(typeof emit === 'string' ? emit : { file: resolve(root, emit.file) })
    const place = `${path}:${line} `
    const call = (helper: Helper, ...args: Expression[]): Expression =>
      t.callExpression(this.#helper(helper), args)
    const join = (start: string, end: Expression): Expression =>
      t.binaryExpression('+', t.stringLiteral(start), end)
    if (typeof text !== 'string')
      return call(trace, target, join(place, call(asText, text, this.#helper(print))))
    return call(
      trace,
      target,
      value ? join(`${place}${text} = `, call(print, value)) : t.stringLiteral(place + text),
    )
  }

  /** Runs `emit` if `test` holds, and no trace of a watch is being emitted. */
  emitIf(test: Expression, emit: Expression): types.Statement {
    const { t } = this.#file
    const emitTraces = t.arrowFunctionExpression([], t.logicalExpression('&&', test, emit))
    return t.expressionStatement(t.callExpression(this.#helper(unlessTracing), [emitTraces]))
  }

  /** Whether the condition in `variable` holds. */
  holds(variable: string): Expression {
    return this.#file.t.callExpression(this.#helper(holds), [this.#file.t.identifier(variable)])
  }

  /** Evaluates to `expression`, after running the statements that `listen` makes of its value. */
  tap(expression: Expression, listen: (value: () => types.Identifier) => types.Statement[]): Expression {
    const { t, program } = this.#file
    const name = program.scope.generateUid('value')
    const value = (): types.Identifier => t.identifier(name)
    return t.callExpression(this.#helper(tap), [
      expression,
      t.arrowFunctionExpression([value()], t.blockStatement(listen(value))),
    ])
  }

  // A function declaration, so that it is there even if a circle of imports calls into the file early.
  #helper(helper: Helper): types.Identifier {
    const { babel, t, program } = this.#file
    const known = this.#helpers.get(helper)
    if (known) return t.identifier(known)
    const declaration = babel.template.statement.ast(helper.toString()) as types.FunctionDeclaration
    const name = newName(program.scope, helper.name)
    // It may mention itself.
    const oldName = declaration.id?.name
    t.traverseFast(declaration, node => {
      if (t.isIdentifier(node, { name: oldName })) node.name = name
    })
    t.addComment(declaration, 'leading', ' istanbul ignore next -- @preserve ')
    program.pushContainer('body', Object.assign(declaration, { start: Infinity }))
    this.#helpers.set(helper, name)
    return t.identifier(name)
  }
}

import { resolve } from 'node:path'
import type { types } from '@babel/core'
import type { Emit } from '../options'
import type { Expression, SourceFile } from '../source-file'
import { tap, trace } from './tracer'

/** Where in the file a trace comes from. */
export interface Site {
  start: number
  line: number
}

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
    const asText = (given: Expression): Expression =>
      t.callExpression(t.memberExpression(t.identifier('globalThis'), t.identifier('String')), [given])
    const whole =
      typeof text === 'string'
        ? t.stringLiteral(place + text)
        : t.binaryExpression('+', t.stringLiteral(place), asText(text))
    return t.callExpression(this.#helper(trace), [target, whole, ...(value ? [value] : [])])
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
  #helper(helper: (...args: never[]) => unknown): types.Identifier {
    const { babel, t, program } = this.#file
    const known = this.#helpers.get(helper)
    if (known) return t.identifier(known)
    const declaration = babel.template.statement.ast(helper.toString()) as types.FunctionDeclaration
    const name = program.scope.generateUid(helper.name)
    declaration.id = t.identifier(name)
    t.addComment(declaration, 'leading', ' istanbul ignore next -- @preserve ')
    program.pushContainer('body', Object.assign(declaration, { start: Infinity }))
    this.#helpers.set(helper, name)
    return t.identifier(name)
  }
}

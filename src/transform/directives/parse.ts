import type * as Babel from '@babel/core'
import type { types } from '@babel/core'
import { DIRECTIVE } from '../selection'
import { type Expression, innermostAround, type SourceFile } from '../source-file'

export interface Directive {
  name: keyof typeof USAGE
  /** Its nodes have the positions that they have in the comment, so stacks and source maps point there. */
  call: types.CallExpression
  args: Expression[]
  start: number
  line: number
}

const USAGE = {
  assert: { form: '#assert(condition, message?)', maxArguments: 2 },
  emit: { form: '#emit(text)', maxArguments: 1 },
  dump: { form: '#dump(a, b, …)', maxArguments: Infinity },
  watch: { form: '#watch(name)', maxArguments: 1 },
  when: { form: '#when(condition)', maxArguments: 1 },
  emitType: { form: "#emitType('log')", maxArguments: 1 },
}

/** Stops the build. */
export function reject(
  file: SourceFile,
  { name, line }: Pick<Directive, 'name' | 'line'>,
  problem: string,
): never {
  throw new SyntaxError(`${file.path}:${line}: #${name} ${problem}`)
}

/** The statements in `code`, or what is wrong with it. */
function parseStatements(
  { babel }: SourceFile,
  code: string,
  parserOpts: Babel.ParserOptions,
): types.Statement[] | string {
  const lenient = { allowSuperOutsideMethod: true, allowAwaitOutsideFunction: true, errorRecovery: true }
  try {
    const options = {
      babelrc: false,
      configFile: false,
      parserOpts: { plugins: parserOpts.plugins ?? [], ...lenient },
    }
    const parsed = babel.parseSync(code, options) as types.File & {
      errors: { reasonCode: string; message: string }[]
    }
    // A private field is declared by the class around the comment, which the parser does not see.
    const error = parsed.errors.find(({ reasonCode }) => reasonCode !== 'InvalidPrivateFieldResolution')
    return error ? error.message : parsed.program.body
  } catch (error) {
    return (error as Error).message.replace(/^.*?: |\n[^]*/g, '')
  }
}

/** Whether a comment that is no call is a commented-out method such as `#emit(event) {`, and no mistyped directive. */
function isPrivateMethod({ program }: SourceFile, text: string, position: number): boolean {
  return /\)\s*(?:\{|:)/.test(text) || innermostAround(program, position).isClassBody()
}

export function parseDirectives(file: SourceFile, parserOpts: Babel.ParserOptions): Directive[] {
  const { comments } = file.program.parent as types.File
  return (comments ?? []).flatMap(({ type, value, start = 0, end, loc }) => {
    const name = type === 'CommentLine' && (DIRECTIVE.exec(value)?.[1] as Directive['name'] | undefined)
    if (!name) return []
    const place = { name, start, line: loc?.start.line ?? 0 }
    const callStart = file.code.indexOf('#', start) + 1
    const padded = file.code.slice(0, callStart).replace(/./g, ' ') + file.code.slice(callStart, end)
    const statements = parseStatements(file, padded, parserOpts)
    const [first, second] = typeof statements === 'string' ? [] : statements
    const call = first?.type === 'ExpressionStatement' && !second ? first.expression : undefined
    if (call?.type !== 'CallExpression' && isPrivateMethod(file, value, start)) return []
    if (typeof statements === 'string') reject(file, place, `does not parse: ${statements}`)
    const { form, maxArguments } = USAGE[name]
    if (call?.type !== 'CallExpression' || call.callee.type !== 'Identifier')
      reject(file, place, `must be one call and nothing else, as in ${form}.`)
    const args = call.arguments.filter(argument => file.t.isExpression(argument))
    if (args.length === 0 || args.length > maxArguments || args.length < call.arguments.length)
      reject(file, place, `has the wrong arguments. Write ${form}.`)
    return [{ ...place, call, args }]
  })
}

// Inserts the calls through which the guard sees exceptions in user code. Only the text of functions changes.
//
// Coverage counts every statement and branch that the source map knows. So each inserted statement stands on a
// line of its own, which the map leaves out, and no inserted expression has a branch.
//
// A function may be sent elsewhere as text, as to a worker or a page. So each insertion also works where the
// global with the hooks is missing.
import type * as ES from 'estree'
import MagicString, { SourceMap } from 'magic-string'
import { marked } from '../../core/base/uninstrumented'
import { type Hooks, HOOKS_GLOBAL } from '../../watch/instrumented/hooks'
import {
  calleeName,
  childrenOf,
  type FunctionNode,
  isFunction,
  isLegalAsBlock,
  located,
  type Node,
  punctuationIn,
} from './syntax'

const HOOKS = `globalThis.${HOOKS_GLOBAL}`
const CRASH_CLASSES: unknown[] = ['TypeError', 'ReferenceError']

/**
 * The text before and after the statements whose exceptions are reported. An async function also notes whether
 * a poller has called it, and the promise that it returns.
 */
function tryAround(isAsync = false): [before: string, after: string] {
  const locals = isAsync ? `let __isPolled = ${HOOKS}?.isPolled(), __returned; ` : ''
  // The inner `try` is for a stack overflow, which leaves no room for the call.
  const report = `try { ${HOOKS}?.caught(__error${isAsync ? ', __isPolled' : ''}) } catch {}`
  const finalizer = isAsync ? ` finally { if (__isPolled) ${HOOKS}.returnedToPoller(__returned) }` : ''
  return [`\n${locals}try {\n`, `\n} catch (__error) { ${report} throw __error }${finalizer}\n`]
}

/** An async function can hand on the rejection of a call without awaiting it, so that no `catch` sees that. */
const mayReturnPromise = (value: ES.Node): boolean =>
  value.type === 'CallExpression' || value.type === 'ConditionalExpression'

/** Directives have to come first. So does `const { mount } = context`, which Storybook reads from a play function. */
function staysFirst(statement: ES.Node, code: string): boolean {
  const { start, end } = located(statement)
  if (statement.type === 'ExpressionStatement')
    return typeof (statement as ES.Directive).directive === 'string'
  return (
    statement.type === 'VariableDeclaration' &&
    /^const\s*\{[^{}=]*\bmount\b[^{}=]*\}\s*=\s*[\w$]+;?$/.test(code.slice(start, end))
  )
}

/** The exceptions of a function that cannot be wrapped are seen in its caller. */
const canWrap = ({ body }: FunctionNode): boolean => body.type !== 'BlockStatement' || isLegalAsBlock(body)

class Instrumenter {
  readonly text: MagicString
  /** An inserted parenthesis there would continue a line before it that has no semicolon. */
  readonly #statementStarts = new Set<number>()

  constructor(readonly code: string) {
    this.text = new MagicString(code)
  }

  /** Inner nodes come first, and each insertion goes outside those that are at its position already. */
  visit(node: Node, parent?: Node, isInAsyncBody = false): void {
    if (node.type === 'ExpressionStatement') this.#statementStarts.add(node.start)
    const isWrapped = isFunction(node) && canWrap(node)
    if (isFunction(node)) isInAsyncBody = isWrapped && node.async === true && !node.generator
    for (const child of childrenOf(node)) this.visit(child, node, isInAsyncBody)

    if (isWrapped) this.#wrapFunction(node)
    else if (node.type === 'TryStatement') this.#wrapTry(node)
    else if (node.type === 'ReturnStatement' && isInAsyncBody && node.argument)
      this.#noteReturned(node.argument)
    else if (node.type === 'ImportExpression')
      this.text.appendLeft(node.end, marked(`.catch(${HOOKS}?.importHandler())`))
    else if (CRASH_CLASSES.includes(calleeName(node))) this.#passThrough('made', node)
    else if (node.type === 'NewExpression' && parent?.type === 'ThrowStatement')
      this.#passThrough('made', node)
    else if (node.type === 'CallExpression') this.#wrapRejectionHandler(node)
  }

  #surround(start: number, end: number, [before, after]: [string, string]): void {
    this.text.prependRight(start, marked(before))
    this.text.appendLeft(end, marked(after))
  }

  /** Passes the value of `node` through a hook. Without the hooks, `Object` hands a function or an error back. */
  #passThrough(hook: keyof Hooks, { start, end }: Node): void {
    if (!this.#statementStarts.has(start))
      this.#surround(start, end, [`({ ${hook}: Object, ...${HOOKS} }).${hook}(`, ')'])
  }

  #wrapBlock(block: ES.BlockStatement, isAsync?: boolean): void {
    const firstWrapped = block.body.findIndex(statement => !staysFirst(statement, this.code))
    if (firstWrapped === -1) return
    const lastKept = block.body[firstWrapped - 1]
    const { start, end } = located(block)
    this.#surround(lastKept ? located(lastKept).end : start + 1, end - 1, tryAround(isAsync))
  }

  #noteReturned(value: ES.Node): void {
    if (mayReturnPromise(value)) this.text.prependRight(located(value).start, marked('__returned = '))
  }

  #wrapTry({ block, handler, finalizer }: ES.TryStatement): void {
    this.#wrapBlock(block)
    // A `finally` can discard what the `catch` throws.
    if (handler && finalizer) this.#wrapBlock(handler.body)
  }

  #wrapFunction(node: FunctionNode): void {
    if (node.body.type !== 'BlockStatement') this.#wrapExpressionBody(node)
    else this.#wrapBlock(node.body, node.async)
  }

  /** Turns `() => (value)` into a function with a body. The `return` stands right before the value. */
  #wrapExpressionBody(node: FunctionNode): void {
    const body = located(node.body)
    const lastParameter = node.params.at(-1)
    const head = punctuationIn(this.code, lastParameter ? located(lastParameter).end : node.start, body.start)
    const arrow = head.find(({ text }) => text === '=>')?.at ?? body.start
    const parentheses = [
      ...head.filter(({ at }) => at > arrow),
      ...punctuationIn(this.code, body.end, node.end),
    ]
    for (const { at } of parentheses) this.text.update(at, at + 1, ' ')

    if (node.async) this.#noteReturned(body)
    const [before, after] = tryAround(node.async)
    this.text.appendLeft(arrow + 2, marked(` {${before}`))
    this.#surround(body.start, node.end, ['\nreturn ', `${after}}`])
  }

  /** A parameter is destructured outside the body of its function, so a crash there is first seen at a handler. */
  #wrapRejectionHandler(node: ES.CallExpression): void {
    const name = calleeName(node)
    const handler = name === 'catch' ? node.arguments[0] : name === 'then' ? node.arguments[1] : undefined
    if (!handler || handler.type === 'SpreadElement' || node.callee.type !== 'MemberExpression') return
    // The method of an object that is no promise could tell a named function from its wrapper.
    const isInChain = calleeName(node.callee.object) === 'then'
    if (isFunction(handler) || (isInChain && handler.type !== 'SequenceExpression'))
      this.#passThrough('handler', located(handler))
  }
}

/** Nothing if the code has no place at which an exception could be seen. */
export function instrument(
  code: string,
  program: ES.Program,
  file: string,
): { code: string; map: SourceMap } | undefined {
  const instrumenter = new Instrumenter(code)
  instrumenter.visit(located(program))
  const { text } = instrumenter
  if (!text.hasChanged()) return undefined

  const map = text.generateDecodedMap({ source: file, hires: 'boundary', includeContent: true })
  // V8 may place an error at an inserted `return`, which has to lead to the value after it.
  for (const segments of map.mappings) {
    const [first] = segments
    if (first && first[0] > 0) segments.unshift(Object.assign([...first], [0]) as typeof first)
  }
  return { code: text.toString(), map: new SourceMap(map) }
}

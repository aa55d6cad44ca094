// Inserts the calls through which the guard sees exceptions in user code. Only the text of functions changes.
//
// Each inserted statement or branch is a piece without a place, so that coverage does not count it.
//
// A function may be sent elsewhere as text, as to a worker or a page, and it may have a variable of any name. So
// an insertion uses no global but the one with the hooks, and also works where that is missing.
import type * as ES from 'estree'
import { type Hooks, HOOKS_GLOBAL } from '../../watch/instrumented/hooks'
import { Insertions, type Piece } from './insertions'
import {
  calleeName,
  childrenOf,
  type FunctionNode,
  isFunction,
  isLegalAsBlock,
  located,
  type Node,
  startOfBody,
} from './syntax'

const HAS_HOOKS = `typeof ${HOOKS_GLOBAL} === 'object'`
const CRASH_CLASSES: unknown[] = ['TypeError', 'ReferenceError']
const CHAINING_METHODS: unknown[] = ['then', 'catch', 'finally']
/** These take the rejection of each promise in a list, and may tell nobody of it. */
const COMBINATORS: unknown[] = ['all', 'allSettled', 'any']

/**
 * An expression for a hook, or for `fallback` where the hooks are missing. The condition has a function to itself,
 * because V8's coverage takes the code after a condition for reached, even if its function has returned before.
 */
const hookOr = (hook: keyof Hooks, fallback: string): string =>
  `(() => ${HAS_HOOKS} ? ${HOOKS_GLOBAL}.${hook} : ${fallback})()`

/** The call that reports an exception. Its `try` is for missing hooks, and for a stack overflow, which leaves no room. */
const report = (...args: string[]): string => `try { ${HOOKS_GLOBAL}.caught(${args.join(', ')}) } catch {}`

/**
 * The text before and after the statements whose exceptions are reported, with `details` as further arguments. An
 * async function also notes whether a poller has called it, and the promise that it returns.
 */
function tryAround(isAsync = false, details = isAsync ? ['__isPolled'] : []): [before: Piece, after: Piece] {
  const locals = isAsync ? `let __isPolled = ${HAS_HOOKS} && ${HOOKS_GLOBAL}.isPolled(), __returned; ` : ''
  const prepare = `if (${HAS_HOOKS}) ${HOOKS_GLOBAL}.beforeRethrow?.(__error);`
  const finalizer = isAsync
    ? ` finally { if (__returned && ${HAS_HOOKS}) ${HOOKS_GLOBAL}.returned(__returned, __isPolled) }`
    : ''
  return [
    { text: `${locals}try {` },
    { text: `} catch (__error) { ${prepare} ${report('__error', ...details)} throw __error }${finalizer}` },
  ]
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

/** A function that only returns another cannot throw. The exceptions of one that cannot be wrapped are seen in its caller. */
const canWrap = ({ body }: FunctionNode): boolean =>
  body.type === 'BlockStatement' ? isLegalAsBlock(body) : !isFunction(body)

/** The expression that gives a sequence its value. */
const lastOf = (value: ES.Expression): Node =>
  located((value.type === 'SequenceExpression' && value.expressions.at(-1)) || value)

/** V8 quotes such a node in its messages, and `new` would take an inserted call for its class. */
const isOperand = (node: Node, parent: Node | undefined): boolean =>
  parent?.type === 'MemberExpression' ||
  (parent !== undefined && 'callee' in parent && parent.callee === node)

/** The `path:line` in the source of an offset in the code. */
type PlaceOf = (offset: number) => string

class Instrumenter {
  readonly insertions = new Insertions()
  /** An inserted parenthesis there would continue a line before it that has no semicolon. */
  readonly #statementStarts = new Set<number>()

  constructor(
    readonly code: string,
    readonly placeOf: PlaceOf | undefined,
  ) {}

  /** Inner nodes come first, so that each insertion goes outside those that are at its position already. */
  visit(node: Node, parent?: Node, isInAsyncBody = false): void {
    if (node.type === 'ExpressionStatement') this.#statementStarts.add(node.start)
    const isWrapped = isFunction(node) && canWrap(node)
    if (isFunction(node)) isInAsyncBody = isWrapped && node.async === true && !node.generator
    for (const child of childrenOf(node)) this.visit(child, node, isInAsyncBody)

    if (isWrapped) this.#wrapFunction(node)
    else if (node.type === 'TryStatement') this.#wrapTry(node)
    else if (node.type === 'ThrowStatement') this.#passThrough('made', lastOf(node.argument))
    else if (node.type === 'ReturnStatement' && isInAsyncBody && node.argument)
      this.#noteReturned(node.argument)
    else if (node.type === 'ImportExpression') this.#watchImport(node)
    else if (CRASH_CLASSES.includes(calleeName(node))) {
      if (parent?.type !== 'ThrowStatement' && !isOperand(node, parent)) this.#passThrough('made', node)
    } else if (node.type === 'CallExpression') this.#watchRejections(node)
  }

  /** Passes the value of `node` through a hook. */
  #passThrough(hook: keyof Hooks, { start, end }: Node): void {
    if (this.#statementStarts.has(start)) return
    const callee = { text: hookOr(hook, 'value => value') }
    const before = [{ text: '(', at: start }, callee, { text: ')((', at: start }]
    this.insertions.surround(start, end, before, [{ text: '))', at: end - 1 }])
  }

  #watchImport({ start, end }: Node): void {
    const handlers = { text: `...${hookOr('importHandlers', '() => []')}()` }
    this.insertions.surround(
      start,
      end,
      [],
      [{ text: '.then(', at: end - 1 }, handlers, { text: ')', at: end - 1 }],
    )
  }

  #wrapBlock(block: ES.BlockStatement, isAsync?: boolean, details?: string[]): void {
    const firstWrapped = block.body.findIndex(statement => !staysFirst(statement, this.code))
    if (firstWrapped === -1) return
    const lastKept = block.body[firstWrapped - 1]
    const { start, end } = located(block)
    const [before, after] = tryAround(isAsync, details)
    this.insertions.surround(lastKept ? located(lastKept).end : start + 1, end - 1, [before], [after])
  }

  #noteReturned(value: ES.Node): void {
    const { start, end } = located(value)
    if (mayReturnPromise(value))
      this.insertions.surround(start, end, [{ text: '__returned = ', at: start }], [])
  }

  #wrapTry({ block, handler, finalizer }: ES.TryStatement): void {
    // A `finally` can discard what the block or the `catch` throws.
    if (finalizer) this.#wrapBlock(handler?.body ?? block)
    if (handler) this.#reportInCatch(handler, block)
  }

  /** A `catch` reports what it takes, which spares the exception a second throw. */
  #reportInCatch(handler: ES.CatchClause, block: ES.BlockStatement): void {
    const { param } = handler
    const details = this.placeOf ? ['false', JSON.stringify(this.placeOf(located(handler).start))] : []
    // A pattern leaves the exception without a name.
    if (param && param.type !== 'Identifier') return this.#wrapBlock(block, false, details)
    const { start, end } = located(handler.body)
    this.insertions.surround(start + 1, end, [{ text: report(param?.name ?? '__error', ...details) }], [])
    if (!param) this.insertions.surround(start, end, [{ text: '(__error)' }], [])
  }

  #wrapFunction(node: FunctionNode): void {
    if (node.body.type === 'BlockStatement') this.#wrapBlock(node.body, node.async)
    else this.#wrapExpressionBody(node)
  }

  /** Turns `() => value` into a function with a body. Coverage takes the `return` for the value's statement. */
  #wrapExpressionBody(node: FunctionNode): void {
    const { start, end } = located(node.body)
    if (node.async) this.#noteReturned(node.body)
    const [before, after] = tryAround(node.async)
    this.insertions.surround(
      startOfBody(this.code, node),
      node.end,
      [{ text: '{', at: start }, before, { text: 'return (', at: start }, { text: '' }],
      [{ text: '' }, { text: ');', at: end - 1 }, after, { text: '}', at: node.end - 1 }],
    )
  }

  /** A parameter is destructured outside the body of its function, so a crash there is first seen as a rejection. */
  #watchRejections(node: ES.CallExpression): void {
    const { callee, arguments: args } = node
    if (callee.type !== 'MemberExpression') return
    const name = calleeName(node)
    const argument = name === 'then' ? args[1] : args[0]
    if (!argument || argument.type === 'SpreadElement') return

    if (COMBINATORS.includes(name) && callee.object.type === 'Identifier' && callee.object.name === 'Promise')
      return this.#passThrough('combined', located(argument))
    // The method of an object that is no promise could tell a named function from its wrapper.
    const isInChain = CHAINING_METHODS.includes(calleeName(callee.object))
    if ((name === 'catch' || name === 'then') && (isFunction(argument) || isInChain))
      this.#passThrough('handler', located(argument))
  }
}

/** Nothing if the code has no place at which an exception could be seen. */
export function insertionsFor(code: string, program: ES.Program, placeOf?: PlaceOf): Insertions | undefined {
  const instrumenter = new Instrumenter(code, placeOf)
  instrumenter.visit(located(program))
  return instrumenter.insertions.isEmpty ? undefined : instrumenter.insertions
}

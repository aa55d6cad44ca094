import { uninstrumented } from '../core/base/uninstrumented'
import { cut } from './show'

const COUNTER = String.raw`cov_\w+\(\)\.[bfs](?:\[\d+\])+\+\+`
const COUNTED_STATEMENT = new RegExp(`${COUNTER}; ?`, 'g')
const COUNTED_OPERAND = new RegExp(String.raw`\( ?${COUNTER}, ?`)
// What Vite, Vitest, webpack, Babel and TypeScript make of an imported name.
const IMPORT_PREFIX = /\b(?:__vi(?:te_ssr)?_import_\d+__|\w+__WEBPACK_IMPORTED_MODULE_\d+__)\./g
const DETACHED_CALLEE = /\(0, ?(?:[\w$]+\.)?([\w$]+)\)(?=\()/g

function closingParenthesis(text: string, from: number): number {
  let depth = 1
  let index = from
  for (; index < text.length && depth > 0; index++)
    depth += Number(text[index] === '(') - Number(text[index] === ')')
  return index - 1
}

/** Turns each `(counter++, operand)` of a coverage tool back into its operand. */
function withoutCountedOperands(source: string): string {
  const match = COUNTED_OPERAND.exec(source)
  if (!match) return source
  const start = match.index + match[0].length
  const end = closingParenthesis(source, start)
  const operand = source.slice(start, end)
  const restored = operand.includes(' ? ') ? `(${operand})` : operand
  return withoutCountedOperands(source.slice(0, match.index) + restored + source.slice(end + 1))
}

function sourceOf(condition: object): string {
  const source = uninstrumented(Function.prototype.toString.call(condition))
    .replace(/\/\* istanbul ignore next \*\//g, '')
    .replace(/\s+/g, ' ')
  return withoutCountedOperands(source.replace(COUNTED_STATEMENT, ''))
    .replace(IMPORT_PREFIX, '')
    .replace(DETACHED_CALLEE, '$1')
}

/** The condition that a function returns, as written: `n > 0` for `(text, n) => n > 0`. */
export function quote(condition: (...args: never[]) => unknown): string {
  const source = sourceOf(condition)
  const body = /^(?:[\w$]+|\((?:[^()]|\([^()]*\))*\)) ?=> ?(.*)/.exec(source)?.[1]
  const returned = /^(?:function[^(]*\([^)]*\) ?|[\w$]+\([^)]*\) ?)?\{ ?return ([^;]*?);? ?\}$/.exec(
    body ?? source,
  )?.[1]
  return cut(returned ?? body ?? (condition.name || source), 200)
}

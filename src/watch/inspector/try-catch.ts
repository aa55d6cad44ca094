// The debugger does not say who will catch an exception, so the source of each function on the stack is asked.
import type { default as tokenize, Token } from 'js-tokens'

const INSIGNIFICANT = /WhiteSpace|LineTerminator|Comment/

// The tokenizer is bundled, so this loads no file. It only spares most test files the building of its patterns.
const tokensOf = (source: string): Iterable<Token> =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  (require('js-tokens') as typeof tokenize)(source)

/** Whether the function that `source` begins with is async. A method or a parameter may be called `async` too. */
export const isAsyncFunction = (source: string): boolean => /^async\b(?!\s*=>|\s*\([^)]*\)\s*\{)/.test(source)

/** Whether the code at `position` stands in a `try` block with a `catch`. `source` begins with the code's function. */
export function isInTryCatch(source: string, position: number): boolean {
  /** For each open brace, whether it begins a `try` block before the position. */
  const braces: boolean[] = []
  let [offset, previous, hasLeftTry] = [0, '', false]
  for (const { type, value } of tokensOf(source)) {
    const isPast = offset > position
    offset += value.length
    if (INSIGNIFICANT.test(type)) continue
    if (hasLeftTry && value === 'catch') return true
    if (isPast && !braces.includes(true)) return false
    if (value === '{') braces.push(previous === 'try' && !isPast)
    hasLeftTry = value === '}' && braces.pop() === true && isPast
    previous = value
  }
  return false
}

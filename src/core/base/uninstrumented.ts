// What the guard's plugin inserts into a function: see vitest/plugin/instrument.ts.
const TRY = /^.*try \{ \/\* guard \*\/$|^\} catch \(__error\) .*|__returned = /gm
const HOOK = /\(\{ \w+: Object, \.\.\.globalThis\.__expectNoThrow__ \}\)\.\w+/g
const ARROW_BODY = /\{\/\* guard \*\/([^]*?)\nreturn |\s*\/\* guard \*\/\}/g

/** The text of a function as a message should quote it, but for its white space. */
export const uninstrumented = (source: string): string =>
  source.replace(TRY, '').replace(HOOK, '').replace(ARROW_BODY, '$1')

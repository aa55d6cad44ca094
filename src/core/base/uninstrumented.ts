// What the guard's plugin inserts into a function: see vitest/plugin/instrument.ts.
const INSERTED =
  /^.*try \{ \/\* guard \*\/$|^\} catch \(__error\) .*|__returned = |\(\{ \w+: Object, \.\.\.globalThis\.__expectNoThrow__ \}\)\.\w+/gm

/** The text of a function as a message should quote it. */
export const uninstrumented = (source: string): string => source.replace(INSERTED, '')

const INSERTED = /\/\*<guard\*\/[^]*?\/\*guard>\*\//g

/** Marks text that the guard's plugin inserts into user code. */
export const marked = (text: string): string => `/*<guard*/${text}/*guard>*/`

/** The text of a function as a message should quote it, but for its white space. */
export const uninstrumented = (source: string): string => source.replace(INSERTED, '')

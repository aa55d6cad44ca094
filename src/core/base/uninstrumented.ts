// The guard's plugin puts each text that it inserts into user code between these two comments. The space keeps a
// slash before the first from making a line comment of it.
export const INSERTION_START = ' /*<guard*/'
export const INSERTION_END = '/*guard>*/'

/** The text of a function as a message should quote it. */
export function uninstrumented(source: string): string {
  const [first = '', ...others] = source.split(INSERTION_START)
  // The text of an arrow function can end with an inserted brace, before the comment that closes that insertion.
  return first + others.map(part => part.split(INSERTION_END)[1] ?? '').join('')
}

// V8 shortens a long function to its start, this mark and its last two characters.
const CUT_SHORT = /\.{3}<omitted>\.{3}[^]{2}/

/** A message without the inserted text, if V8 quotes a function in it, as for `new` on an arrow function. */
export function uninstrumentedMessage(message: string): string {
  const start = message.indexOf(INSERTION_START)
  const rest = start === -1 ? undefined : message.slice(start).split(CUT_SHORT)[1]
  return rest === undefined ? message : `${message.slice(0, start)}…${rest}`
}

// The guard's plugin puts each text that it inserts into user code between these two comments. The space keeps a
// slash before the first from making a line comment of it.
export const INSERTION_START = ' /*<guard*/'
export const INSERTION_END = '/*guard>*/'

/** The text of a function as a message should quote it. */
export const uninstrumented = (source: string): string =>
  source
    .split(INSERTION_START)
    .map(part => part.split(INSERTION_END).at(-1))
    .join('')

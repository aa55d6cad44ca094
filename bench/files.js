import { readFileSync } from 'node:fs'

/** The text of a file in this folder. */
export const source = name => readFileSync(new URL(name, import.meta.url), 'utf8')

/** A suite of `count` test files that all have the same text. */
export const copies = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.test.js`, text]))

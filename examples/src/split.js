import { contract } from 'expect-no-throw/contracts'

/** Cuts a text into `n` parts. It has two bugs. */
export const split = contract(
  {
    // The first: one part is a valid request too.
    requires: (text, n) => n > 1,
    ensures: ({ result, args }) => result.join('') === args[0],
  },
  function split(text, n) {
    // The second: the remainder is lost.
    const size = Math.floor(text.length / n)
    return Array.from({ length: n }, (_, index) => text.slice(index * size, (index + 1) * size))
  },
)

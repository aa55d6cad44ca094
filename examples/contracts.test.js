// Contracts say who is to blame. Two tests are red on purpose.
import { PreconditionError } from 'expect-no-throw/contracts'
import { split } from './src/split.js'

test('accepts two parts', () => {
  expect(() => split('abcd', 2)).toNotThrow(PreconditionError)
})

// Fail: valid input is refused.
test('accepts one part', () => {
  expect(() => split('abcd', 1)).toNotThrow(PreconditionError)
})

// Error: the input is accepted, and split breaks its own promise.
test('accepts three parts', () => {
  expect(() => split('abcd', 3)).toNotThrow(PreconditionError)
})

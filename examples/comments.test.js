// Under the source transform, a plain smoke test checks the assertions in comments.
import { makeChange } from './src/change.js'

test('pays 70 cents', () => {
  expect(() => makeChange(70)).toNotThrow()
})

// Fail, on purpose: there is no coin for the last cent.
test('pays 71 cents', () => {
  expect(() => makeChange(71)).toNotThrow()
})

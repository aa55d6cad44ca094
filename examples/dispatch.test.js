// Regression tests against one exception. Two are red on purpose, each in its own way.
import { AmbiguousDispatchError } from './src/dispatch.js'
import { Box, Circle, overlap } from './src/shapes.js'

test('a circle and a box', () => {
  expect(() => overlap(new Circle(), new Box())).toNotThrow(AmbiguousDispatchError)
})

// Fail: the ambiguity is back.
test('two circles', () => {
  expect(() => overlap(new Circle(), new Circle())).toNotThrow(AmbiguousDispatchError, 'one method wins')
})

// Error: no method fits at all. `.not.toThrow(AmbiguousDispatchError)` would be green.
test('two boxes', () => {
  expect(() => overlap(new Box(), new Box())).toNotThrow(AmbiguousDispatchError)
})

// The harness judges most tests of the runners, so each fault that it must notice is planted here.
import { expect, test } from 'vitest'
import { mayBeLeftOut, mismatchOf } from '../support/titles.js'

const verdict = (name, message, stack = message) => ({
  name: 'UnexpectedThrowError',
  stack,
  thrown: { name, message },
})
const mismatch = (name, ...errors) => mismatchOf({ name, kind: errors.length > 0 ? 'error' : 'pass', errors })

test('a result other than that of the title', () => {
  expect(mismatch('error: a')).toBe('is pass')
  expect(mismatch('error: a', verdict('Error', 'x'))).toBeUndefined()
})

test.each([
  ['error: a, says "too late"', 'error: a, says "too late" started that work'],
  ['error: a, says "2"', 'at a.test.js:2:12'],
])('%s is not met by %s', (title, stack) =>
  expect(mismatch(title, verdict('Error', 'x', stack))).toBe('does not say its words'),
)

test.each([
  ['error: a timer', 'ReferenceError', false],
  ['error: a timer', 'TypeError', false],
  ['error: a crash', 'ReferenceError', false],
  ['error: a crash', 'TypeError', true],
  ['error: a typo', 'ReferenceError', true],
  ['error: a timer, says "saev"', 'ReferenceError', true],
])('"%s" asks for a %s: %s', (title, name, isAskedFor) =>
  expect(mismatch(title, verdict(name, 'saev')) === undefined).toBe(isAskedFor),
)

test('only a title that says so may be left out', () =>
  expect(['pass: a', 'pass: a (only in Vitest)'].map(mayBeLeftOut)).toEqual([false, true]))

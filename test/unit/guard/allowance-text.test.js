import { expect, test } from 'vitest'
import { judge } from '../../../src/core/judge/judge.ts'
import { sourceNaming } from '../../../src/guard/policy/allowance-text.ts'
import { errorAt } from '../../support/policy.js'

class QuotaError extends Error {}

const pasted = exception =>
  new Function('QuotaError', `return ${sourceNaming(exception, 'a.test.js')}`)(QuotaError)
const excuses = (named, exception) => !judge(exception, { named, excuses: true, exact: false })
const inLoad = message => errorAt('load (/app/api.js:3:9)', message)

test.each([
  ['the function that threw', inLoad('offline'), errorAt('save (/app/api.js:9:9)', 'offline')],
  ['its file', inLoad('offline'), errorAt('load (/app/other.js:3:9)', 'offline')],
  ['the message', inLoad('offline'), inLoad('disk full')],
  ['a message with quotes', inLoad(`it's "here" \\`), inLoad('other')],
  ['a message of several lines', inLoad('first (a)\nsecond'), inLoad('other')],
  ['the line of a frame without a name', errorAt('/app/api.js:3:9', 'x'), errorAt('/app/api.js:30:9', 'x')],
  [
    'the first frame outside dependencies',
    errorAt(['get (/app/node_modules/http/a.js:1:1)', 'load (/app/api.js:3:9)'], 'x'),
    errorAt(['get (/app/node_modules/http/a.js:1:1)', 'save (/app/api.js:9:9)'], 'x'),
  ],
  ['a string', 'offline', 'other'],
  ['a number', 404, 500],
  ['undefined', undefined, null],
  ['a field', { status: 404 }, { status: 500 }],
  ['a class', errorAt([], '', QuotaError), errorAt([], '')],
])('an allowance goes by %s', (_, exception, other) => {
  const named = pasted(exception)
  expect([excuses(named, exception), excuses(named, other)]).toEqual([true, false])
})

test('it still holds when pasting has moved the lines of the test file', () => {
  const at = line => errorAt(`/app/a.test.js:${line}:1`, 'x')
  expect(excuses(pasted(at(3)), at(5))).toBe(true)
})

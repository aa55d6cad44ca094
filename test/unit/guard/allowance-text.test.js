import { expect, test } from 'vitest'
import { errorAt, PolicyRun } from '../../support/policy.js'

class QuotaError extends Error {}

function errorsFor(exception, allowed) {
  const run = new PolicyRun({ allowed })
  const record = run.begin('test')
  run.see({ exception, route: 'unhandledRejection' })
  return run.end(record)
}
function pasted(exception) {
  const [, source] = /allowException\((.*)\)$/m.exec(errorsFor(exception, [])[0].message)
  return new Function('QuotaError', `return ${source}`)(QuotaError)
}
const excuses = (named, exception) => errorsFor(exception, [named]).length === 0
const inLoad = message => errorAt('load (/app/api.js:3:9)', message)

test.each([
  ['the function that threw', inLoad('offline'), errorAt('save (/app/api.js:9:9)', 'offline')],
  ['the whole name of that function', inLoad('offline'), errorAt('preload (/app/api.js:9:9)', 'offline')],
  [
    'that function, and not its callers',
    inLoad('offline'),
    errorAt(['save (/app/api.js:9:9)', 'load (/app/api.js:3:9)'], 'offline'),
  ],
  ['its file', inLoad('offline'), errorAt('load (/app/other.js:3:9)', 'offline')],
  [
    'its folder',
    errorAt('load (/app/users/index.js:3:9)', 'x'),
    errorAt('load (/app/orders/index.js:3:9)', 'x'),
  ],
  [
    'the root as its folder',
    errorAt('load (/app/index.js:3:9)', 'x'),
    errorAt('load (/app/orders/index.js:3:9)', 'x'),
  ],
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

test.each([
  [
    "Cannot destructure property 'rows' of '(intermediate value)' as it is undefined.",
    "Cannot destructure property 'rows' of '(cov_1x(...).s[3]++ , (intermediate value))' as it is undefined.",
  ],
  ['rows is not iterable', 'undefined is not iterable (cannot read property Symbol(Symbol.iterator))'],
  [
    '(a || b).load is not a function',
    '((cov_1x(...).b[0][0]++ , a) || (cov_1x(...).b[0][1]++ , b)).load is not a function',
  ],
  [
    '(a || b) is not a function',
    '((cov_1x(...).b[0][0]++ , a) || (cov_1x(...).b[0][1]++ , b)) is not a function',
  ],
])('an allowance for "%s" holds with and without coverage', (...messages) => {
  for (const named of messages.map(message => pasted(inLoad(message))))
    expect([...messages, 'other'].map(message => excuses(named, inLoad(message)))).toEqual([
      true,
      true,
      false,
    ])
})

test.each([
  [/load .*api\.js/, 'load (/app/api.js:3:9)'],
  [/thrown in load \(api\.js\)/, 'load (/app/src/api.js:3:9)'],
  [/thrown in load \(api\.js\)/, 'load (/app/api.js:3:9)'],
  [/thrown in a function \(api\.js:3\)/, '/app/src/api.js:3:9'],
  [/thrown in a function \(api\.js\)/, 'http://localhost:1/src/api.js:3:9'],
])('the allowance %s of an earlier release still holds at %s', (stack, frame) =>
  expect(excuses({ message: 'offline', stack }, errorAt(frame, 'offline'))).toBe(true),
)

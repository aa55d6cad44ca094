import assert from 'node:assert'
import { expect, test } from 'vitest'
import { crashAt, errorAt, PolicyRun } from '../../support/policy.js'

/** Runs one test that has `exception` as a finding. */
function runWith(exception, options, { title = 'saves', testErrors, expectsFailure } = {}) {
  const run = new PolicyRun({}, options)
  const record = run.begin(title, expectsFailure)
  run.drop(record, exception)
  const errors = run.end(record, testErrors)
  run.endFile()
  return { isRed: errors.length > 0, ...run.guard.outcome }
}
const recorded = (exception, test) => runWith(exception, { holdsAll: true }, test).held
const holds = (first, second, test) => !runWith(second, { baseline: recorded(first) }, test).isRed
const inLoad = message => errorAt('load (/app/src/api.js:3:9)', message)

test.each([
  ['another line', crashAt(1), crashAt(90)],
  ['another line of a function without a name', errorAt('/app/a.js:1:1', 'x'), errorAt('/app/a.js:9:1', 'x')],
  ['other numbers', inLoad('port 8080 after 1.5 s'), inLoad('port 51234 after 12 s')],
  [
    'another id',
    inLoad('no user 3f2a9c1e-aaaa-4bbb-8ccc-0123456789ab'),
    inLoad('no user b1e0d7aa-12cd-4e5f-9a0b-feedfacecafe'),
  ],
  [
    'coverage',
    inLoad('(a || b).load is not a function'),
    inLoad('((cov_1x(...).b[0][0]++ , a) || b).load is not a function'),
  ],
  [
    'the plugin in a function that the message quotes',
    inLoad('url => client is not a constructor'),
    inLoad('url =>  /*<guard*/{\ntry {\nreturn (...<omitted>...\n} is not a constructor'),
  ],
])('an entry holds with %s', (_, first, second) => expect(holds(first, second)).toBe(true))

test.each([
  ['another message', inLoad('disk full')],
  ['another function', errorAt('save (/app/src/api.js:3:9)', 'offline')],
  ['another folder', errorAt('load (/app/lib/api.js:3:9)', 'offline')],
])('it does not hold for %s', (_, second) => expect(holds(inLoad('offline'), second)).toBe(false))

test('nor for the same exception in another test', () =>
  expect(holds(crashAt(1), crashAt(1), { title: 'loads' })).toBe(false))

test('an entry has no path of the machine', () =>
  expect(recorded(inLoad("cannot open '/app/data.json'"))).toEqual([
    { test: 'saves', exception: "Error: cannot open '<root>/data.json'", thrownIn: 'load (src/api.js)' },
  ]))

test('only what an allowance could excuse, and what would be a verdict, is recorded', () => {
  const crash = crashAt(1)
  expect([
    recorded(new assert.AssertionError({ message: 'failed' })),
    recorded(crash, { testErrors: [crash] }),
    recorded(crash, { expectsFailure: true }),
  ]).toEqual([[], [], []])
})

test('the outcome counts the findings that a baseline could hold', () =>
  expect(
    [crashAt(1), new assert.AssertionError({ message: 'failed' })].map(one => runWith(one).reported),
  ).toEqual([1, 0]))

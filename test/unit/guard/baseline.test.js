import assert from 'node:assert'
import { describe, expect, test } from 'vitest'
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
const recorded = (exception, test) =>
  runWith(exception, { holdsAll: true }, test).held.map(({ found }) => found)
const holds = (first, second, test) => !runWith(second, { baseline: recorded(first) }, test).isRed
const inLoad = message => errorAt('load (/app/src/api.js:3:9)', message)

test.each([
  ['another line', crashAt(1), crashAt(90)],
  ['another line of a function without a name', errorAt('/app/a.js:1:1', 'x'), errorAt('/app/a.js:9:1', 'x')],
  ['other numbers', inLoad('port 8080 after 1.5 s'), inLoad('port 51234 after 12 s')],
  ['numbers with units, and in ids', inLoad('user_7 waited 12ms'), inLoad('user_1234 waited 340ms')],
  ['another time', inLoad('due at 2026-01-02T03:04:05.678Z'), inLoad('due at 2027-11-12T13:14:15.001Z')],
  ['other numbers on a later line', inLoad('refused\nport 8080'), inLoad('refused\nport 51234')],
  ['a stack in the message', inLoad('failed\n    at a (/x.js:1:1)'), inLoad('failed\n    at b (/y.js:1:1)')],
  [
    'what a compiler makes of an import',
    inLoad('rows is not iterable'),
    inLoad('__vi_import_0__.rows is not iterable'),
  ],
  [
    'no name for what is not iterable',
    inLoad('rows is not iterable'),
    inLoad('undefined is not iterable (cannot read property Symbol(Symbol.iterator))'),
  ],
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

const exit = code => `process.exit unexpectedly called with "${code}"`
const DIGITS_THAT_STAY = [
  ['api.toV1 is not a function', 'api.toV2 is not a function'],
  [exit(0), exit(1)],
]

test.each([
  ...DIGITS_THAT_STAY,
  ['Request failed with status code 404', 'Request failed with status code 500'],
  ['[\n  { "path": "name" }\n]', '[\n  { "path": "price" }\n]'],
  [`${'long '.repeat(50)}name`, `${'long '.repeat(50)}price`],
  ['rows is not iterable', 'tags is not iterable'],
  [
    'load is not a function or its return value is not iterable',
    'list is not a function or its return value is not iterable',
  ],
])('an entry for %j does not hold %j', (first, second) =>
  expect([first, second].map(message => holds(inLoad(first), inLoad(message)))).toEqual([true, false]),
)

describe('an entry without counts', () => {
  const crashIn = message => errorAt('load (/app/src/api.js:3:9)', message, TypeError)
  const holdsBy = (exception, found) =>
    !runWith(found, { baseline: [{ test: 'saves', exception, thrownIn: 'load (src/api.js)' }] }).isRed

  test.each([
    ['Error: [', '[\n  { "path": "price" }\n]'],
    ['Error: … is not iterable', 'rows is not iterable'],
    ['Error: no job7', 'no job12'],
  ])('for %j still holds %j', (exception, message) => expect(holdsBy(exception, inLoad(message))).toBe(true))

  test.each(DIGITS_THAT_STAY)('for %j does not hold %j', (first, second) =>
    expect([first, second].map(message => holdsBy(`TypeError: ${first}`, crashIn(message)))).toEqual([
      true,
      false,
    ]),
  )
})

describe('the verdict says what comes close in the baseline', () => {
  const entry = { ...recorded(crashAt(1))[0], unhandledCount: undefined }
  function verdictsOf(act, options) {
    const run = new PolicyRun({}, { baseline: [entry], tests: ['saves'], ...options })
    act(run, run.begin('saves'))
    return [run.endFile().saves, run.guard.outcome.moved]
  }
  const crash = (run, record) => run.crash(record, crashAt(1))
  const says = (text, moved) => [[expect.stringMatching(text)], moved]

  test('a second place', () =>
    expect(verdictsOf((run, record) => [1, 1, 2].forEach(line => run.crash(record, crashAt(line))))).toEqual(
      says(/at one place.*one more/, 0),
    ))

  test('a catch that is gone', () =>
    expect(verdictsOf((run, record) => run.drop(record, crashAt(1)))).toEqual(
      says(/here it goes unhandled/, 0),
    ))

  test.each([
    [
      { baseline: [{ ...entry, test: 'old > saves' }] },
      /for "old > saves", and that test is gone.*--update-baseline/,
    ],
    [
      { baseline: [], ofGoneFiles: [{ ...entry, file: 'old.test.js' }] },
      /for old\.test\.js, and that file is gone/,
    ],
    [{ baseline: [{ ...entry, thrownIn: 'titleOf (old.js)' }] }, /as thrown in titleOf \(old\.js\)/],
  ])('a move: %#', (options, text) => expect(verdictsOf(crash, options)).toEqual(says(text, 1)))

  test('but not the entry of a test that is still there', () =>
    expect(verdictsOf(crash, { baseline: [{ ...entry, test: 'loads' }], tests: ['loads', 'saves'] })).toEqual(
      says(/^(?![^]*baseline)/, 0),
    ))
})

test('an exception with a detail and one without each have their own entry', () => {
  function run(options) {
    const policy = new PolicyRun({}, options)
    const record = policy.begin('saves')
    for (const [index, message] of ['refused', 'refused\nby the proxy'].entries())
      policy.drop(record, errorAt(`load (/app/src/api.js:${index + 1}:9)`, message))
    return [policy.endFile(), policy.guard.outcome.held.map(({ found }) => found)]
  }
  const [, baseline] = run({ holdsAll: true })
  expect(run({ baseline })).toEqual([{}, baseline])
})

test('a test that stays red gets its verdict, and no entry', () => {
  const { isRed, held } = runWith(crashAt(1), { holdsAll: true }, { testErrors: [new Error('expected 204')] })
  expect([isRed, held]).toEqual([true, []])
})

test('nor for the same exception in another test', () =>
  expect(holds(crashAt(1), crashAt(1), { title: 'loads' })).toBe(false))

test('an entry has no path of the machine', () =>
  expect(recorded(inLoad("cannot open '/app/data.json'"))).toEqual([
    {
      test: 'saves',
      exception: "Error: cannot open '<root>/data.json'",
      thrownIn: 'load (src/api.js)',
      placeCount: 1,
      unhandledCount: 1,
    },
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

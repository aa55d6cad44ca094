import { expect, test } from 'vitest'
import { classify } from '../../../src/watch/crashes/classify.ts'
import { looksLikeCrash } from '../../../src/watch/crashes/crash.ts'

const at = (file, name = '') => ({ file, name, location: `${file}:1:1`, isExportGetter: false })
const builtIn = name => ({ file: '', name, location: undefined, isExportGetter: false })
const [APP, TEST, LIBRARY] = ['/app/a.js', '/app/a.test.js', '/app/node_modules/library/a.js'].map(file =>
  at(file),
)
const POLLER = at('/app/node_modules/@testing-library/dom/wait-for.js', 'checkCallback')
const MOCK = at('/app/node_modules/vitest/dist/mocker.js', 'get')
const READS = "Cannot read properties of undefined (reading 'title')"

function classified(exception, frames, wasRaised = true) {
  return classify({
    description: String(exception),
    code: exception.code,
    thrownAt: frames,
    running: frames,
    wasRaisedAt: () => wasRaised,
  })
}

test.each([
  ['a read in user code', new TypeError(READS), [APP], 'crash'],
  ['a typo', new ReferenceError('saev is not defined'), [APP, LIBRARY], 'crash'],
  ['a read in a library', new TypeError(READS), [LIBRARY, APP], 'thrownElsewhere'],
  ['a read in code without a file', new TypeError(READS), [at('evalmachine'), APP], 'thrownElsewhere'],
  ['another class', new RangeError('Invalid array length'), [APP], 'thrownInUserCode'],
  [
    'a missing argument',
    new TypeError('Cannot convert undefined or null to object'),
    [builtIn('keys'), APP],
    'crash',
  ],
  [
    'a probe',
    new TypeError('Converting circular structure to JSON'),
    [builtIn('stringify'), APP],
    'thrownInUserCode',
  ],
  [
    'a conversion of Temporal',
    new TypeError('Temporal error: Invalid PlainDate fields provided.'),
    [builtIn('from'), APP],
    'thrownInUserCode',
  ],
  ['words that no list has', new TypeError('Something new'), [APP], 'crash'],
  [
    'a wrong call of Node',
    Object.assign(new TypeError('x'), { code: 'ERR_INVALID_ARG_TYPE' }),
    [at('node:path'), APP],
    'crash',
  ],
  [
    'the same in a library',
    Object.assign(new TypeError('x'), { code: 'ERR_INVALID_ARG_TYPE' }),
    [at('node:path'), LIBRARY, APP],
    'thrownElsewhere',
  ],
  [
    'a refusal of Node',
    Object.assign(new TypeError('x'), { code: 'ERR_INVALID_CHAR' }),
    [at('node:http'), APP],
    'thrownElsewhere',
  ],
  [
    'what is merely awaited',
    new TypeError('x'),
    [at('node:stream'), { ...APP, isAwaiting: true }],
    'thrownElsewhere',
  ],
  ['a missing export of a mock', new Error('[vitest] No "save" export'), [MOCK, APP], 'crash'],
  [
    'one that is only passed on',
    new Error('[vitest] No "save" export'),
    [MOCK, { ...APP, isExportGetter: true }],
    'thrownElsewhere',
  ],
])('%s', (_, exception, frames, route) => expect(classified(exception, frames).route).toBe(route))

test('what code throws on purpose is no crash, whatever it says', () =>
  expect(classified(new TypeError(READS), [APP], false).route).toBe('thrownInUserCode'))

test.each([
  [
    'React, as it words a warning',
    [APP, at('/app/node_modules/react/a.js', 'describeNativeComponentFrame')],
    'probe',
  ],
  ['a poller, in its callback', [TEST, POLLER], 'poller'],
  ['nobody, in code that a polled callback calls', [APP, TEST, POLLER], undefined],
])('a crash is expected by %s', (_, frames, expectedBy) =>
  expect(classified(new TypeError(READS), frames)).toMatchObject({ route: 'crash', expectedBy }),
)

test('the first look gives the same answers once it knows the classes', () => {
  const exceptions = [
    [new Error('offline'), false],
    [new Error('[vitest] No "save" export'), true],
    [new TypeError('Invalid URL'), false],
    [new TypeError(READS), true],
    [Object.create(null), false],
    [Object.assign(Object.create(null), { name: 'ReferenceError' }), true],
  ]
  const twice = [...exceptions, ...exceptions]
  expect(twice.map(([exception]) => looksLikeCrash(exception))).toEqual(twice.map(([, answer]) => answer))
})

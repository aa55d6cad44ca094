import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { toEntryError } from '../../src/jest/reporter/entry-error.ts'
import { toJunit } from '../../src/report/junit.ts'
import { Publisher } from '../../src/report/publish.ts'
import { toSummary, wantsColour } from '../../src/report/summary.ts'
import { elementsOf } from '../support/xml.js'

const problem = (name, message, isAssertion = false) => ({
  name,
  message,
  stack: `${name}: ${message}`,
  isAssertion,
})
const entry = (file, name, kind, ...errors) => ({
  file,
  name,
  kind,
  fileStartedAt: 1000,
  durationMs: 1500,
  errors,
})
const ENTRIES = [
  entry('a.test.js', 'adds', 'pass'),
  entry(
    'a.test.js',
    'saves',
    'fail',
    problem('NoThrowAssertionError', 'FAIL: …\n\n  Named:  X\n  Thrown: X: full\n', true),
  ),
  entry(
    'b.test.js',
    'loads',
    'error',
    problem('AssertionError', 'one', true),
    problem('TypeError', 'two\nlines'),
  ),
  entry('b.test.js', 'true', 'skip'),
]

describe('the summary', () => {
  test('is a table, then the errors, then the failures', () => {
    expect(toSummary(ENTRIES, false)).toBe(`
File        Pass   Fail  Error   Skip
a.test.js      1      1      0      0
b.test.js      0      0      1      1
Total          1      1      1      1

Errors (1)
  b.test.js > loads
    TypeError: two lines

Failures (1)
  a.test.js > saves
    threw X: full
`)
  })

  test('groups the errors by the line that threw, most tests first', () => {
    const at = (thrownAt, name = 'UnexpectedThrowError') => ({ ...problem(name, `at ${thrownAt}`), thrownAt })
    const entries = [
      { ...entry('a.test.js', 'nowhere', 'error'), errors: [problem('Error', 'timed out')] },
      {
        ...entry('a.test.js', 'two', 'error'),
        errors: [at('b.js:2'), at('a.js:1'), at('a.test.js:9', 'Error')],
      },
      ...[1, 2, 3, 4].map(n => ({ ...entry('a.test.js', `row ${n}`, 'error'), errors: [at('a.js:1')] })),
    ]
    expect(toSummary(entries, false).split('\n\n')[1]).toBe(`Errors (6)
  a.js:1 (5 tests)
    UnexpectedThrowError: at a.js:1
    a.test.js > two
    a.test.js > row 1
    a.test.js > row 2
    and 2 more
  b.js:2 (1 test)
    UnexpectedThrowError: at b.js:2
    a.test.js > two
  a.test.js > nowhere
    Error: timed out
`)
  })

  test.each([
    [problem('ZodError', '[\n  {\n    "code": "too_small"\n  }\n]'), 'ZodError: [ { "code": "too_small" } ]'],
    [
      problem(
        'UnexpectedThrowError',
        'ERROR\n\n  Thrown: ZodError: [\n        |   {}\n        | ]\n  Note: x',
      ),
      'threw ZodError: [ {} ]',
    ],
  ])('gives the gist of a message of several lines', (error, gist) => {
    expect(toSummary([entry('a.test.js', 'parses', 'error', error)], false)).toContain(`\n    ${gist}\n`)
  })

  test('shortens a long project before the path, and never makes two files read alike', () => {
    const project = '@company/a-package-with-a-very-long-name-indeed'
    const files = [
      'src/cart/index.test.js',
      ...['a', 'b'].map(top => `${top}/${'deep/'.repeat(12)}x.test.js`),
    ]
    const summary = toSummary(
      files.map(file => ({ ...entry(file, 'works', 'pass'), project })),
      false,
    )
    expect(summary).toContain('[@company/a-package-wit…] src/cart/index.test.js')
    for (const file of files) expect(summary).toContain(file)
  })

  test('keeps the project of a path that it shortens', () => {
    const long = { ...entry(`${'deep/'.repeat(20)}a.test.js`, 'works', 'pass'), project: 'web' }
    const [header, row] = toSummary([long], false).trim().split('\n')
    expect(row).toMatch(/^\[web\] ….*deep\/a\.test\.js +1 /)
    expect(row).toHaveLength(header.length)
  })

  test('folds many green files into one row', () => {
    const green = Array.from({ length: 500 }, (_, index) => entry(`${index}.test.js`, 'works', 'pass'))
    expect(toSummary(green, false).trim().split('\n')).toHaveLength(3)
    expect(toSummary([...green, ...ENTRIES], false)).toMatch(/^b\.test\.js .*\n500 other files +500 /m)
  })

  test.each([
    [{}, true, true],
    [{}, false, false],
    [{ NO_COLOR: '1' }, true, false],
    [{ TERM: 'dumb' }, true, false],
    [{ FORCE_COLOR: '1' }, false, true],
    [{ FORCE_COLOR: '0' }, true, false],
  ])('with %o and a terminal: %s, colour is %s', (env, isTTY, colour) => {
    for (const name of ['NO_COLOR', 'FORCE_COLOR', 'TERM']) vi.stubEnv(name, env[name])
    const wanted = wantsColour({ isTTY })
    vi.unstubAllEnvs()
    expect(toSummary(ENTRIES, wanted).includes('\x1b[')).toBe(colour)
  })
})

describe('JUnit', () => {
  test('uses the elements and attributes of junit-10', () => {
    const [a, b] = ['a.test.js', 'b.test.js']
    expect(elementsOf(toJunit(ENTRIES, 'jest')).map(({ name, attributes }) => [name, attributes])).toEqual([
      ['testsuites', { name: 'jest', tests: '4', failures: '1', errors: '1', time: '6.000' }],
      [
        'testsuite',
        {
          name: a,
          file: a,
          tests: '2',
          failures: '1',
          errors: '0',
          skipped: '0',
          time: '3.000',
          timestamp: '1970-01-01T00:00:01.000Z',
        },
      ],
      ['testcase', { name: 'adds', classname: a, time: '1.500' }],
      ['testcase', { name: 'saves', classname: a, time: '1.500' }],
      ['failure', { type: 'NoThrowAssertionError', message: ENTRIES[1].errors[0].message }],
      [
        'testsuite',
        {
          name: b,
          file: b,
          tests: '2',
          failures: '0',
          errors: '1',
          skipped: '1',
          time: '3.000',
          timestamp: '1970-01-01T00:00:01.000Z',
        },
      ],
      ['testcase', { name: 'loads', classname: b, time: '1.500' }],
      ['error', { type: 'TypeError', message: 'two\nlines' }],
      ['testcase', { name: 'true', classname: b, time: '1.500' }],
      ['skipped', { type: 'skip', message: 'skipped' }],
    ])
  })

  test('gives every testcase a name of its own, and changes none that has one', () => {
    const names = fc.array(fc.constantFrom('a', 'a (2)', 'a (3)', 'b', 'a (typecheck)'))
    fc.assert(
      fc.property(names, given => {
        const entries = given.map((name, index) => ({
          ...entry('a.test.js', name, 'pass'),
          isTypecheck: index > 3,
        }))
        const written = elementsOf(toJunit(entries, 'jest'))
          .slice(2)
          .map(({ attributes }) => attributes.name)
        expect(new Set(written).size).toBe(given.length)
        for (const name of given) expect(written[given.indexOf(name)]).toBe(name)
      }),
      { seed: 3 },
    )
  })

  const readBack = text => {
    const [, , testcase, error] = elementsOf(
      toJunit([entry(text, text, 'error', { ...problem(text, text), stack: text })], 'vitest'),
    )
    return [testcase.attributes.name, error.attributes.message, error.text]
  }

  test('gives back any text that XML can hold', () => {
    const unit = fc.constantFrom(...'a <>&"\'\t\n\r$', ']]>', '&amp;', '&#0;', '<!--', '😀', 'é')
    fc.assert(
      fc.property(fc.string({ unit }), text => void expect(readBack(text)).toEqual([text, text, text])),
      { seed: 3 },
    )
  })

  test('drops colour codes and spells out the rest', () => {
    expect(readBack('\x1b[31mred\x1b[0m \0\x01 \ud800 \udc00 \uffff')).toEqual(
      Array(3).fill('red \\u0000\\u0001 \\ud800 \\udc00 \\uffff'),
    )
  })
})

test.each([
  [
    'Error: Property failed after 1 tests\n{}\n    at a (a.js:1:1)\n\n[cause]: Error: expect(received).toBe(expected)',
    true,
  ],
  ['Error: Property failed after 1 tests\n{}\n    at a (a.js:1:1)\n\n[cause]: TypeError: no', false],
  ['Error: Property failed after 1 tests\n{}\nGot AssertionError: no\n    at a (a.js:1:1)', true],
  ['AggregateError: a\n\n[errors]: AssertError: no\n\n[errors]: AssertionError [ERR_ASSERTION]: no', true],
  ['AggregateError: a\n\n[errors]: AssertError: no\n\n[errors]: Error: no', false],
])('without the setup line, %j from a Jest worker is an assertion: %s', (text, isAssertion) => {
  expect(toEntryError(text, {})).toMatchObject({ isAssertion })
})

describe('publishing', () => {
  let root
  let print
  const publishWith = options =>
    new Publisher(options, { runner: 'jest', root, watches: false }).finish(ENTRIES, {
      colour: false,
      print,
      outcomes: [],
    })
  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'no-throw-report-'))
    print = vi.fn()
  })
  afterEach(() => rmSync(root, { recursive: true }))

  test('makes folders, replaces old files and leaves no draft', () => {
    publishWith({ json: 'a/b/kinds.json' })
    expect(
      publishWith({ json: 'a/b/kinds.json', junit: '<rootDir>/a/b/kinds.xml', summary: false }),
    ).toBeUndefined()
    expect(readdirSync(join(root, 'a/b')).sort()).toEqual(['kinds.json', 'kinds.xml'])
    expect(print).toHaveBeenCalledTimes(1)
  })

  test('writes through a link', () => {
    writeFileSync(join(root, 'real.json'), 'old')
    symlinkSync('real.json', join(root, 'link.json'))
    publishWith({ json: 'link.json' })
    expect(JSON.parse(readFileSync(join(root, 'real.json'), 'utf8')).version).toBe(1)
  })

  test('says so if the path is a folder', () => {
    mkdirSync(join(root, 'taken'))
    expect(publishWith({ json: 'taken' })).toMatch(/could not write the JSON report to .*taken/)
    expect(readdirSync(root)).toEqual(['taken'])
  })

  test.each([
    [{ summary: 'no' }, "summary must be true or false, but it is 'no'"],
    [{ junit: true }, 'junit must be a file path, but it is true'],
    [{ junit: 'x', json: './x' }, 'Give each a file of its own'],
    ['kinds.json', 'the options must be an object'],
  ])('refuses %o, and still prints the summary', (options, message) => {
    expect(publishWith(options)).toContain(message)
    expect(print).toHaveBeenCalledTimes(1)
  })
})

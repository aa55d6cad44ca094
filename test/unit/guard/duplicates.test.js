import { beforeEach, expect, test } from 'vitest'
import { crashAt, errorAt, PolicyRun } from '../../support/policy.js'

let run, record
beforeEach(() => {
  run = new PolicyRun()
  record = run.begin('test')
})
const headlines = testErrors => run.end(record, testErrors).map(({ message }) => message.split('\n')[0])

test('crashes on one line give one error, whatever they say', () => {
  for (const crash of [crashAt(1), crashAt(1, 'x is not a function'), crashAt(2)]) run.crash(record, crash)
  expect(headlines()).toHaveLength(2)
})

test('unhandled exceptions give one error if line and message are the same', () => {
  for (const message of ['one', 'one', 'two']) run.drop(record, errorAt('/app/a.js:1:1', message))
  expect(headlines()).toHaveLength(2)
})

test('a crash that goes unhandled is reported as unhandled', () => {
  const crash = crashAt(1)
  run.crash(record, crash)
  run.drop(record, crash)
  expect(headlines()).toEqual([expect.stringContaining('nothing handled')])
})

test.each([
  ['window', 'on the window'],
  ['exit', 'process.exit'],
])('an exception of the route %s keeps it when it goes on to process', (route, headline) => {
  const error = new Error('x')
  run.drop(record, error, { route })
  run.drop(record, error, { route: 'uncaughtException' })
  expect(headlines()).toEqual([expect.stringContaining(headline)])
})

test.each([
  ['the crash', crash => crash],
  ['a copy of it', ({ message, stack }) => ({ message, stack })],
  ['an error that it caused', cause => new Error('failed', { cause })],
  ['an assertion that quotes it', ({ message }) => new Error(`expected fn to not throw, but ${message}`)],
])('a test that fails with %s gets no second error', (_, errorFrom) => {
  const crash = crashAt(1)
  run.crash(record, crash)
  expect(headlines([errorFrom(crash)])).toEqual([])
})

test('a test that fails with anything else does', () => {
  run.crash(record)
  expect(headlines([new Error('expected 500 to be 200')])).toHaveLength(1)
})

test('ten errors are shown, and the rest are counted', () => {
  for (let line = 1; line <= 13; line++) run.crash(record, crashAt(line))
  const errors = run.end(record)
  expect([errors.length, errors.at(-1).message]).toEqual([10, expect.stringContaining('3 more')])
})

test('verdicts keep the order in which their exceptions were thrown, among themselves and beside the test’s own', () => {
  for (const message of ['own', 'dropped']) run.guard.noteThrow(message)
  run.crash(record)
  run.drop(record, new Error('dropped'))
  const testErrors = [new Error('own'), new Error('a failed assertion')]
  expect([headlines(testErrors), record.errorsBeforeVerdicts]).toEqual([
    [expect.stringContaining('nothing handled'), expect.stringContaining('crashed')],
    1,
  ])
})

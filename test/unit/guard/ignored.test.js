import assert from 'node:assert'
import { beforeEach, describe, expect, test } from 'vitest'
import { crashAt, PolicyRun } from '../../support/policy.js'

let run, record
beforeEach(() => {
  run = new PolicyRun({ allowed: [/for the file/] })
  record = run.begin('test')
})
const errorCount = () => run.end(record).length
const assertThat = asserted =>
  run.as(record, () => run.guard.noteAssertion({ expects: asserted, matcher: 'toThrow', args: [] }))

describe('allowances', () => {
  test('those of the file and of the test add up, whenever they come', () => {
    for (const message of ['for the file', 'for the test', 'for nobody']) run.drop(record, new Error(message))
    record.allowed.push('for the test')
    expect(run.end(record).map(({ message }) => /Thrown: (.*)/.exec(message)[1])).toEqual([
      'Error: for nobody',
    ])
  })

  test('that of one test does not hold for another', () => {
    record.allowed.push(Error)
    run.drop(run.begin('other'))
    expect(Object.keys(run.endFile())).toEqual(['other'])
  })

  test.each([
    ['unhandledRejection', 1],
    ['thrownInUserCode', 0],
  ])('a failed assertion by the route %s leaves %i errors', (route, count) => {
    record.allowed.push(Error)
    run.drop(record, new assert.AssertionError({ message: 'failed' }), { route })
    expect(errorCount()).toBe(count)
  })
})

describe('assertions that expect an exception', () => {
  test.each([
    ['throw', 'crash', 0],
    ['throw', 'exit', 1],
    ['throw', 'unhandledRejection', 1],
    ['rejection', 'crash', 0],
    ['rejection', 'exit', 0],
    ['rejection', 'uncaughtException', 1],
    ['rejection', 'window', 1],
  ])('a test that asserts a %s, with the route %s, has %i errors', (asserted, route, count) => {
    run.crash(record, crashAt(1), { route })
    assertThat(asserted)
    expect(errorCount()).toBe(count)
  })

  test('an exit that goes on unhandled is not excused by an assertion', () => {
    const exit = new Error('exit')
    assertThat('rejection')
    for (const route of ['exit', 'uncaughtException']) run.drop(record, exit, { route })
    expect(errorCount()).toBe(1)
  })

  test('an exit under the assertion itself is ignored', () => {
    run.guard.runSubject({ expects: 'throw' }, () => run.crash(record, new Error('exit'), { route: 'exit' }))
    expect(errorCount()).toBe(0)
  })
})

describe('what someone else has got', () => {
  test('a crash that a check has judged is ignored, with others of its line', () => {
    const judged = crashAt(1)
    for (const crash of [crashAt(1), judged, crashAt(2)]) run.crash(record, crash)
    run.historyOf(judged).judgedBy.add({})
    expect(
      run.end(record).map(({ stack }) => /posts.js:(\d)/.exec(stack.split('thrown here')[1])[1]),
    ).toEqual(['2'])
  })

  test('an unhandled exception is never ignored for that', () => {
    const error = new Error('both')
    run.drop(record, error)
    run.historyOf(error).judgedBy.add({})
    expect(errorCount()).toBe(1)
  })

  test('a crash whose rejection is handled late still counts as a crash', () => {
    const crash = crashAt(1)
    run.crash(record, crash)
    run.drop(record, crash, { isCancelled: () => true })
    expect(run.end(record)).toEqual([
      expect.objectContaining({ message: expect.stringContaining('crashed') }),
    ])
  })

  test.each([
    ['a probe', () => ({ expectedBy: 'probe' }), 0],
    ['a poller', () => ({ expectedBy: 'poller' }), 0],
    ['a framework that reports to the test', () => ({ goesToRunningTest: true }), 0],
    ['the listener of the test', () => ({ heardBy: [{}, { addedBy: record }] }), 0],
    ['a logger of the application', () => ({ heardBy: [{}] }), 1],
    ['a logger, of an event that the test emits', () => ({ heardBy: [{}], isEmittedByHand: true }), 0],
    ['nobody, of an event that the test emits', () => ({ isEmittedByHand: true }), 1],
  ])('what is heard by %s', (_, report, count) => {
    run.drop(record, new Error('x'), report())
    expect(errorCount()).toBe(count)
  })
})

describe('after a test has ended', () => {
  function endAndBeginNext() {
    run.end(record)
    run.begin('next')
  }
  const redTests = () => Object.keys(run.endFile())

  test.each(['throw', 'rejection'])('that it asserted a %s excuses nothing', asserted => {
    assertThat(asserted)
    endAndBeginNext()
    run.crash(record)
    expect(redTests()).toEqual(['test'])
  })

  test('an assertion that it forgot to await excuses the crash of its own moment alone', () => {
    endAndBeginNext()
    run.crash(record, crashAt(1))
    assertThat('rejection')
    run.begin('third')
    run.crash(record, crashAt(2, 'later'))
    expect(run.endFile()).toEqual({ test: [expect.stringContaining('later')] })
  })

  test('a crash that a later test has judged excuses no other on its line', () => {
    endAndBeginNext()
    const judged = crashAt(1)
    run.crash(record, judged)
    run.historyOf(judged).judgedBy.add({})
    run.begin('third')
    run.crash(record, crashAt(1))
    expect(redTests()).toEqual(['test'])
  })

  test.each([
    [false, ['test']],
    [true, []],
  ])('its listener with once: %s leaves %j red', (isOnce, red) => {
    endAndBeginNext()
    run.drop(record, new Error('x'), { heardBy: [{ addedBy: record, isOnce }] })
    expect(redTests()).toEqual(red)
  })

  test('that it was expected to fail excuses nothing, not even the same error', () => {
    const error = new Error('again')
    const failing = run.begin('failing', true)
    run.drop(failing, error)
    expect(run.end(failing, [error])).toEqual([])
    run.drop(failing, error)
    expect(run.endFile()).toEqual({ failing: [expect.stringContaining('An expected failure covers only')] })
  })

  test('its allowance still holds, since the user has named that exception', () => {
    record.allowed.push('dropped')
    endAndBeginNext()
    run.drop(record)
    expect(redTests()).toEqual([])
  })
})

describe('a retry', () => {
  const retry = () => run.end(run.begin(record))

  test('erases what the test started and was red for', () => {
    run.drop(record)
    expect(errorCount()).toBe(1)
    expect([retry(), run.endFile()]).toEqual([[], {}])
  })

  test('keeps what no test started', () => {
    run.drop(undefined)
    run.end(record)
    expect(retry()).toHaveLength(1)
  })

  test('keeps what came between two attempts', () => {
    run.end(record)
    run.drop(record)
    expect(retry()).toHaveLength(1)
  })

  test('erases only crashes where origins are not certain', () => {
    run = new PolicyRun({}, { originsAreCertain: false })
    record = run.begin('test')
    run.crash(undefined)
    run.drop(record)
    expect(errorCount()).toBe(2)
    expect(retry()).toEqual([
      expect.objectContaining({ message: expect.stringContaining('nothing handled') }),
    ])
  })

  test('of another test erases nothing', () => {
    run.end(record)
    const other = run.begin('other')
    run.drop(record)
    run.end(other)
    run.end(run.begin(other))
    expect(Object.keys(run.endFile())).toEqual(['test'])
  })
})

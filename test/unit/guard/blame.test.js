import { beforeEach, expect, test } from 'vitest'
import { PolicyRun } from '../../support/policy.js'

let run
beforeEach(() => void (run = new PolicyRun()))

test('the test that started the work is blamed, though another is running beside it', () => {
  const [first] = [run.begin('first'), run.begin('second')]
  run.drop(first)
  expect(run.endFile()).toEqual({ first: [expect.not.stringContaining('Note:')] })
})

test('it is blamed after it has ended, and the verdict names the running test', () => {
  const first = run.begin('first')
  expect(run.end(first)).toEqual([])
  run.begin('second')
  run.drop(first)
  expect(run.endFile()).toEqual({
    first: [expect.stringMatching(/after the test had ended, while "second"/)],
  })
})

test.each([
  [['second'], /may be doing the job of "second"[^]*configureGuard\(\{ allow/],
  [[], /^(?![^]*the job of)[^]*allowException\(/],
])('with %j running after it, the verdict offers the allowance that fits', (titles, text) => {
  const first = run.begin('first')
  run.end(first)
  titles.forEach(title => run.begin(title))
  run.drop(first)
  expect(run.endFile()).toEqual({ first: [expect.stringMatching(text)] })
})

test('work that no test started counts for the one running test', () => {
  const only = run.begin('only')
  run.drop(undefined)
  expect(run.end(only)).toHaveLength(1)
})

test.each([
  [[], /outside any test/],
  [['one', 'two'], /these were running: "one", "two"/],
])('with %j running, it counts for the file', (titles, note) => {
  titles.forEach(title => run.begin(title))
  run.drop(undefined)
  expect(run.endFile()).toEqual({ 'a.test.js': [expect.stringMatching(note)] })
})

test('work of an earlier file counts for this file, and names its test', () => {
  const earlier = new PolicyRun().begin('earlier')
  run.begin('innocent')
  run.drop(earlier)
  expect(run.endFile()).toEqual({ 'a.test.js': [expect.stringContaining('"earlier" of an earlier file')] })
})

test('work of a shared scheduler names both tests', () => {
  const first = run.begin('first')
  run.end(first)
  const second = run.begin('second')
  run.drop(second, new Error('x'), { origin: { test: second, sharedWith: first } })
  expect(run.endFile()).toEqual({ second: [expect.stringContaining('pending since "first"')] })
})

test('a rejection that is announced late counts for the test that was running as it happened', () => {
  const first = run.begin('first')
  run.end(first)
  run.begin('second')
  run.drop(undefined, new Error('x'), { running: [first] })
  expect(Object.keys(run.endFile())).toEqual(['first'])
})

import { expect, test } from 'vitest'
import { endHistories, historyOf } from '../../../src/watch/histories.ts'
import { History } from '../../../src/watch/history.ts'

const [mine, other] = [{}, {}]

/** Each step is a route, the checks that have got it, and more fields. */
function historyWith(...steps) {
  const history = new History()
  for (const [route, checks = [mine], fields] of steps)
    history.add({ route, ...fields }, checks, checks.length > 1)
  return history
}

test.each([
  ['crash', [['thrownElsewhere'], ['crash'], ['thrownInUserCode']]],
  ['logged', [['crash'], ['logged']]],
  ['window', [['crash'], ['window'], ['uncaughtException']]],
  ['crash', [['crash'], ['window', [mine], { isCancelled: () => true }]]],
  ['crash', [['crash'], ['window', [mine, other]]]],
  [
    undefined,
    [
      ['crash', [mine, other]],
      ['escaped', [other]],
    ],
  ],
  ['logged', [['crash'], ['escaped', [other]], ['logged']]],
  ['escaped', [['escaped'], ['escaped', [other]]]],
])('the fate is %s after %j', (route, steps) => expect(historyWith(...steps).fateIn(mine)?.route).toBe(route))

test.each([
  [false, ['logged', []]],
  [true, ['unhandledRejection', []]],
  [false, ['unhandledRejection', [], { isCancelled: () => true }]],
  [false, ['uncaughtException', [], { goesToRunningTest: true }]],
  [true, ['window', [], { isCancelled: () => true }]],
])('a crash was passed on: %s, after %j', (wasPassedOn, step) =>
  expect(historyWith(['crash', []], step).wasPassedOn).toBe(wasPassedOn),
)

test('one object that is thrown without end keeps a short history', () =>
  expect(historyWith(...Array(100).fill(['thrownInUserCode'])).sightings).toHaveLength(1))

test('histories end, but for those that are still to be reported', () => {
  const exceptions = [new Error('kept'), new Error('ended'), 'text']
  const before = exceptions.map(exception => historyOf(exception))
  endHistories([{ exception: exceptions[0], history: before[0] }])
  expect(exceptions.map((exception, index) => historyOf(exception) === before[index])).toEqual([
    true,
    false,
    false,
  ])
})

import { afterEach, describe, expect, test } from 'vitest'
import { dispatch } from '../../../src/watch/dispatch.ts'
import { endHistories, historyOf } from '../../../src/watch/histories.ts'
import { subscribers, wantedScope } from '../../../src/watch/subscribers.ts'

const got = []
afterEach(() => {
  for (const list of [got, subscribers.checks, subscribers.checksOnStack]) list.length = 0
  subscribers.guard = undefined
  endHistories()
})

function openCheck(name, { isOnStack, ...fields } = {}) {
  const take = ({ ownerUnknown }) => got.push(ownerUnknown ? `${name}, in doubt` : name)
  const check = { countsReported: true, functionEnded: false, take, ...fields }
  subscribers.checks.push(check)
  if (isOnStack) subscribers.checksOnStack.push(check)
  return check
}

function startGuard(caughtScope = 'crashes') {
  subscribers.guard = { caughtScope, take: () => got.push('guard'), keep() {} }
}

/** The answer to the source, and then who has got the exception. */
const send = (route, fields) => [dispatch({ exception: 'oops', route, ...fields }), ...got.splice(0)]

describe.each(['uncaughtException', 'unhandledRejection', 'window', 'exit'])('%s', route => {
  test('goes to the runner if nobody subscribes', () => expect(send(route)).toEqual(['runner']))

  test('goes to the guard if no check is open', () => {
    startGuard()
    expect(send(route)).toEqual(['guard', 'guard'])
  })

  test('goes to the check that started the work, and to nobody else', () => {
    startGuard()
    openCheck('other', { work: {} })
    const { work } = openCheck('starter', { work: {}, functionEnded: true })
    expect(send(route, { origin: { check: work } })).toEqual(['check', 'starter'])
  })

  test('goes to the guard once that check has ended', () => {
    startGuard()
    expect(send(route, { origin: { check: {} } })).toEqual(['guard', 'guard'])
  })
})

test.each(['uncaughtException', 'unhandledRejection'])('%s goes to no check that is merely open', route => {
  openCheck('open', { isOnStack: true })
  expect(send(route)).toEqual(['runner'])
})

describe.each(['window', 'exit'])('%s without a known starter', route => {
  test('goes to the innermost check on the stack', () => {
    for (const name of ['outer', 'inner']) openCheck(name, { isOnStack: true })
    expect(send(route)).toEqual(['check', 'inner'])
  })

  test('goes in doubt to all pending checks', () => {
    for (const name of ['one', 'two']) openCheck(name)
    openCheck('done', { functionEnded: true })
    expect(send(route)).toEqual(['check', 'one, in doubt', 'two, in doubt'])
  })

  test('goes to no check of another test', () => {
    const [mine, others] = [{}, {}]
    openCheck('mine', { test: mine })
    openCheck('others', { test: others })
    expect(send(route, { origin: { test: mine } })).toEqual(['check', 'mine'])
  })
})

test('a check with reported: false leaves the window to the runner, so that no catch hides it', () => {
  startGuard()
  openCheck('deaf', { countsReported: false, isOnStack: true })
  expect([send('window'), historyOf('oops').wasPassedOn]).toEqual([['runner'], true])
})

describe('an exception at its throw', () => {
  test('flies on, and goes both to the checks around it that want it and to the guard', () => {
    startGuard()
    openCheck('outer', { caughtScope: 'crashes', isOnStack: true })
    openCheck('plain', { isOnStack: true })
    expect(send('crash')).toEqual(['runner', 'outer', 'guard'])
  })

  test('goes to those who want all, if it is no crash', () => {
    startGuard('crashes')
    openCheck('crashes', { caughtScope: 'crashes' })
    openCheck('all', { caughtScope: 'all' })
    expect([wantedScope('plugin'), send('thrownInUserCode')]).toEqual(['all', ['runner', 'all, in doubt']])
  })

  test('goes to no check if a library expects it', () => {
    startGuard()
    openCheck('open', { caughtScope: 'all', isOnStack: true })
    expect(send('crash', { expectedBy: 'probe' })).toEqual(['runner', 'guard'])
  })
})

test('the source acts before the receiver gets the exception, and can add to it', () => {
  subscribers.guard = { take: sighting => got.push(sighting.heardBy) }
  dispatch({ route: 'uncaughtException' }, receiver => ({ heardBy: receiver }))
  expect(got).toEqual(['guard'])
})

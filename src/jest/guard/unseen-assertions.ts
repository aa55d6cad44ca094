// Jest counts each matcher that has run. If it counts more for a test than we have seen, one has run unseen.
import { expect } from '@jest/globals'
import { patch } from '../../core/base/patch'
import { shared } from '../../core/base/shared'
import { currentGuard } from '../../guard/state'

/** For each test, how many assertions we have seen that Jest has yet to count. */
const uncounted = shared('jest-assertions', () => new WeakMap<object, number>())

export function noteSeenAssertion(): void {
  const test = currentGuard()?.currentTest()
  if (test) uncounted.set(test, (uncounted.get(test) ?? 0) + 1)
}

export function onUnseenAssertion(listener: () => void): void {
  function onCounted(): void {
    const test = currentGuard()?.currentTest()
    if (!test) return
    const seen = uncounted.get(test) ?? 0
    if (seen > 0) uncounted.set(test, seen - 1)
    else listener()
  }
  const state = expect.getState()
  let count = state.assertionCalls
  patch('Jest: the count of assertions', state, 'assertionCalls', {
    get: () => count,
    set(value: number) {
      if (value > count) onCounted()
      count = value
    },
  })
}

// The private state of Jest's `expect`.
import { expect } from '@jest/globals'
import { callSite, creatorsOf } from '../../core/base/call-site'
import { NativePromise, Object } from '../../core/base/intrinsics'
import { patch, wrapCalls } from '../../core/base/patch'
import { waitAtMost } from '../../core/base/real-timers'
import { read, readString, sourceOf } from '../../core/base/values'
import type { ThrowAssertion } from '../../guard/policy/assertions'
import { unsupported } from './unsupported'

const MAX_WAIT = 5000

/** The matchers of every `expect`, by name. */
export function matcherTable(): object {
  const matchers = read(read(globalThis, Symbol.for('$$jest-matchers-object')), 'matchers')
  return read(matchers, 'toThrow') ? (matchers as object) : unsupported('the matchers of expect')
}

/** After `.rejects`, Jest makes new functions for the matchers of a throw, which are not in the table. */
function nameOfMatcher(matcher: unknown): string {
  const [name] = Object.entries(matcherTable()).find(([, one]) => one === matcher) ?? []
  return name ?? (sourceOf(matcher).includes('Snapshot') ? 'toThrowErrorMatchingSnapshot' : 'toThrow')
}

/** Jest is about to call a matcher with `call`, which is the only place where its arguments can be seen. */
function onNextMatcher(listener: (assertion: ThrowAssertion) => void): void {
  const undo = wrapCalls(
    'Jest: Function.prototype.call',
    Function.prototype,
    'call',
    (call, given, matcher) => {
      undo()
      const [context, exception, ...args] = given
      if (read(context, 'promise') === 'rejects') {
        const isNegated = read(context, 'isNot') === true
        listener({
          expects: 'rejection',
          matcher: `rejects.${nameOfMatcher(matcher)}`,
          args,
          isNegated,
          received: { exception },
        })
      }
      return call(...given)
    },
  )
}

/**
 * Calls `listener` when a matcher runs after `.rejects`, with whichever `expect`. Jest has no hook for that,
 * but copies its state for each matcher. One assertion of our own shows where it then comes from.
 */
export async function onRejects(listener: (assertion: ThrowAssertion) => void): Promise<void> {
  const state = expect.getState()
  const { assertionCalls, numPassingAsserts } = state
  let placeOfRejects: string | undefined
  let hasSeenMatcher = false
  function get(): void {
    const place = creatorsOf(callSite(4))[1]?.location
    if (place !== (placeOfRejects ??= place)) return
    onNextMatcher(assertion => {
      hasSeenMatcher = true
      listener(assertion)
    })
  }
  patch('Jest: the state of expect', state, Symbol('expect-no-throw'), {
    get,
    set() {},
    enumerable: true,
    configurable: true,
  })
  await waitAtMost(expect(NativePromise.reject(new Error())).rejects.toBeDefined(), MAX_WAIT)
  expect.setState({ assertionCalls, numPassingAsserts })
  if (!placeOfRejects || !hasSeenMatcher) unsupported('the place where expect runs a matcher')
}

/** The `rootDir` of the file's project. A test sees no config, but the state of its snapshots has kept that. */
export const rootFolder = (): string =>
  readString(read(expect.getState(), 'snapshotState'), '_rootDir') ??
  unsupported('the root folder of the project')

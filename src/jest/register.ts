import { expect } from '@jest/globals'
import type * as Root from '../index'
import type * as Matchers from '../matchers'
import { currentHost } from '../matchers/unawaited/runner-adapter'
import { installJestHost } from './unawaited'

/** Adds the matchers to Jest, and returns an `expectNoThrow` that `expect.assertions` counts. */
export function register(
  root: () => typeof Root,
  matchers: () => typeof Matchers,
): typeof Root.expectNoThrow {
  if (expect === undefined) {
    throw new (root().NoThrowUsageError)(
      'List expect-no-throw/jest under setupFilesAfterEnv: in setupFiles there is no expect yet.',
    )
  }
  const onDemand = (name: keyof typeof Matchers): typeof Matchers.toNotThrow =>
    function (subject, named, options) {
      return matchers()[name].call(this, subject, named, options)
    }
  expect.extend({
    toNotThrow: onDemand('toNotThrow'),
    toNotReject: onDemand('toNotReject'),
    toNotThrowExcept: onDemand('toNotThrowExcept'),
  } satisfies typeof Matchers)
  if (!currentHost()) installJestHost()

  return (subject, named, options) => {
    expect.getState().assertionCalls++
    return root().expectNoThrow(subject, named, options)
  }
}

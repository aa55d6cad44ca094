import { expect } from '@jest/globals'
import * as matchers from '../matchers'
import { NoThrowUsageError } from '../matchers/errors'
import { expectNoThrow as uncounted } from '../matchers/functions'
import { currentHost } from '../matchers/host'
import type { NoThrowMatchers } from '../matchers/matcher-types'
import { installJestHost } from './host'

export * from '../index'

declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends NoThrowMatchers<R, T> {}
}

declare global {
  namespace jest {
    interface Matchers<R, T> extends NoThrowMatchers<R, T> {}
  }
}

if (expect === undefined) {
  throw new NoThrowUsageError(
    'List expect-no-throw/jest under setupFilesAfterEnv: in setupFiles there is no expect yet.',
  )
}
expect.extend({ ...matchers })
if (!currentHost()) installJestHost()

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: typeof uncounted = (subject, named, options) => {
  expect.getState().assertionCalls++
  return uncounted(subject, named, options)
}

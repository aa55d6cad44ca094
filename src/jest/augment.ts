import type { NoThrowMatchers } from '../matchers/matcher-types'
import type { expectNoThrow } from '../matchers/functions'

/** Each entry names this type, so that its declarations load those below. */
export type CountedExpectNoThrow = typeof expectNoThrow

declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends NoThrowMatchers<R, T> {}
}

declare global {
  namespace jest {
    interface Matchers<R, T> extends NoThrowMatchers<R, T> {}
  }
}

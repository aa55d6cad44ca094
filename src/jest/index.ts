import { expect } from '@jest/globals'
import * as root from '../index'
import type { NoThrowMatchers } from '../matchers/base/matcher-types'
import { register } from './register'

export * from '../index'

declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends NoThrowMatchers<R, T> {}
}

declare global {
  namespace jest {
    interface Matchers<R, T> extends NoThrowMatchers<R, T> {}
  }
}

register()

/** The root entry's `expectNoThrow`, counted by `expect.assertions`. */
export const expectNoThrow: typeof root.expectNoThrow = (subject, named, options) => {
  expect.getState().assertionCalls++
  return root.expectNoThrow(subject, named, options)
}

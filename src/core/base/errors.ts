import { Object } from './intrinsics'
import { readData } from './values'

// The ESM and CommonJS builds each have their own classes; a shared symbol makes them one family.
const BRAND = Symbol.for('expect-no-throw.verdict')

function brand(type: abstract new () => Error, name: string): void {
  Object.defineProperty(type.prototype, BRAND, { value: name })
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown) {
      return this === type
        ? readData(value, BRAND) === name
        : Function.prototype[Symbol.hasInstance].call(this, value)
    },
  })
}

// `name` and `kind` are own fields, since only those leave a Jest worker.

/** The function threw the named exception: the regression that the test guards against is back. */
export class NoThrowAssertionError extends Error {
  override readonly name = 'NoThrowAssertionError'
  readonly kind = 'fail'
}

/** The function threw some other exception: the test could not answer its question. */
export class UnexpectedThrowError extends Error {
  override readonly name = 'UnexpectedThrowError'
  readonly kind = 'error'
}

/** The check itself is written wrongly. The message says what to write instead. */
export class NoThrowUsageError extends Error {
  override readonly name = 'NoThrowUsageError'
  readonly kind = 'error'
}

brand(NoThrowAssertionError, 'NoThrowAssertionError')
brand(UnexpectedThrowError, 'UnexpectedThrowError')
brand(NoThrowUsageError, 'NoThrowUsageError')

export const isVerdict = (value: unknown): value is Error =>
  value instanceof NoThrowAssertionError ||
  value instanceof UnexpectedThrowError ||
  value instanceof NoThrowUsageError

// The ESM and CommonJS builds each have their own classes; a shared symbol makes them one family.
const BLAME = Symbol.for('expect-no-throw.blame')

function define(type: new () => Error, fields: { name: string; code?: string; operator?: string }): void {
  Object.assign(type.prototype, fields, { [BLAME]: fields.name })
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: typeof type, value: Partial<Record<symbol, unknown>> | null | undefined) {
      return this === type
        ? value?.[BLAME] === fields.name
        : {}.isPrototypeOf.call(this.prototype, value as object)
    },
  })
}

/** The caller's fault: the function was given something that it does not accept. */
export class PreconditionError extends Error {}

/** The function's own fault: something that it relies on, or promises, does not hold. */
export class AssertionError extends Error {}

define(PreconditionError, { name: 'PreconditionError' })
// `code` tells it from a test's assertion. Given `operator`, Jest prints no "Expected value undefined".
define(AssertionError, { name: 'AssertionError', code: 'ERR_CONTRACT', operator: 'fail' })

/** Text for a broken contract. A function is called only then. */
export type Message = string | (() => string)

export type Entry = (...args: never[]) => unknown

/** Throws with a stack that starts at whoever called `entry`. */
export function raise(Type: new (text: string) => Error, entry: Entry, text: string): never {
  const error = new Type(text)
  Error.captureStackTrace?.(error, entry)
  // Jest keeps only the text of an AssertionError, so this is how the reporter knows one of ours.
  if (Type === AssertionError) error.stack += '\n    [broken contract]'
  throw error
}

/** The caller's message, if there is one, and then the details. */
export const withMessage = (message: Message | undefined, details?: string): string =>
  [typeof message === 'function' ? message() : message, details].filter(Boolean).join(': ')

import * as matchers from '../matchers'
import type { Api } from './internals'

type Method = (this: object, ...args: unknown[]) => unknown

/**
 * Wraps the methods that `expect.extend` made, and returns a reader of the running assertion's flags.
 * Vitest 3 tells a matcher neither its test nor the message of `expect(subject, message)`.
 */
export function wrapAssertionMethods({ Assertion, util }: Api['chai']): (flag: string) => unknown {
  const methods = Assertion.prototype as unknown as Record<string, Method>
  let running: object | undefined

  for (const name of Object.keys(matchers)) {
    const method = methods[name] as Method
    methods[name] = function (...args) {
      const outer = running
      // eslint-disable-next-line @typescript-eslint/no-this-alias -- It is read while the check runs.
      running = this
      try {
        return method.apply(this, args)
      } finally {
        running = outer
      }
    }
  }
  return (name): unknown => running && util.flag(running, name)
}

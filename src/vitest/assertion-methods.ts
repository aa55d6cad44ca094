import * as matchers from '../matchers'
import { Object } from '../core/base/intrinsics'
import { isThenable } from '../core/base/values'
import type { Api } from './internals/worker'

type Matcher = typeof matchers.toNotThrow
type Result = Awaited<ReturnType<Matcher>>
type Method = (this: object, named?: Parameters<Matcher>[1], options?: Parameters<Matcher>[2]) => unknown

function conclude(result: Result): void {
  // Our matchers throw their verdict from `message`.
  if (!result.pass) result.message()
}

/**
 * Wraps the methods that `expect.extend` made, and returns a reader of the running assertion's flags.
 * Vitest 3 tells a matcher neither its test nor the message of `expect(subject, message)`. And the
 * state that Vitest builds for a custom matcher costs more than the check, so a plain call skips it.
 */
export function wrapAssertionMethods({ Assertion, util }: Api['chai']): (flag: string) => unknown {
  const methods = Assertion.prototype as unknown as Record<string, Method>
  let running: object | undefined
  const flag = (name: string): unknown => running && util.flag(running, name)

  for (const [name, matcher] of Object.entries(matchers)) {
    const viaVitest = methods[name] as Method
    methods[name] = function (named, options) {
      const outer = running
      // eslint-disable-next-line @typescript-eslint/no-this-alias -- It is read while the check runs.
      running = this
      try {
        if (flag('negate') || flag('promise') || flag('soft')) return viaVitest.call(this, named, options)
        const result = matcher.call({ poll: flag('poll') === true }, flag('object'), named, options)
        return isThenable(result) ? result.then(conclude) : conclude(result)
      } finally {
        running = outer
      }
    }
  }
  return flag
}

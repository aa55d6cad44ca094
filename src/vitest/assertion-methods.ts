import type { chai as Chai } from 'vitest'
import * as matchers from '../matchers'
import { isThenable } from '../matchers/base/values'

type Matcher = typeof matchers.toNotThrow
type Result = Awaited<ReturnType<Matcher>>
type Flags = Record<string, unknown>
type Method = (
  this: { __flags: Flags },
  named?: Parameters<Matcher>[1],
  options?: Parameters<Matcher>[2],
) => unknown

function conclude(result: Result): void {
  // Our matchers throw their verdict from `message`.
  if (!result.pass) result.message()
}

/**
 * Wraps the methods that `expect.extend` made, and returns a reader of the running assertion's flags.
 * Vitest 3 tells a matcher neither its test nor the message of `expect(subject, message)`. And the
 * state that Vitest builds for a custom matcher costs more than `.not.toThrow`, so a plain call skips it.
 */
export function takeOverMethods({ Assertion }: typeof Chai): (flag: string) => unknown {
  const methods = Assertion.prototype as unknown as Record<string, Method>
  let running: Flags | undefined

  for (const [name, matcher] of Object.entries(matchers)) {
    const viaVitest = methods[name] as Method
    methods[name] = function (named, options) {
      const outer = running
      const flags = (running = this.__flags)
      try {
        if (flags.negate || flags.promise || flags.soft) return viaVitest.call(this, named, options)
        const result = matcher.call({}, flags.object, named, options)
        return isThenable(result) ? result.then(conclude) : conclude(result)
      } finally {
        running = outer
      }
    }
  }
  return flag => running?.[flag]
}

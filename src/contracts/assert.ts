import type { Checker } from './check-types'
import { type Check, checks } from './checks'
import { AssertionError, type Entry, explain, type Message, PreconditionError, raise } from './errors'
import { isFunction, isThenable } from './kinds'
import { quote, show } from './show'
import { assertions } from './switch'

/** Makes `requires` or `assert`, with the named checks on it. */
function checker(
  title: string,
  Blame: typeof PreconditionError,
  fallback: string,
  state: { on: boolean },
): Checker {
  const check = (condition: unknown, message?: Message): void => {
    if (!condition && state.on) raise(Blame, check, explain(message) || fallback)
  }
  const fail = (message?: Message): void => {
    if (state.on) raise(Blame, fail, explain(message) || fallback)
  }
  const named = Object.entries<Check>(checks).map(([name, [holds, expected, takes]]) => {
    const run = (value: unknown, operand: unknown, last?: unknown): void => {
      if (!state.on) return
      if (takes && !takes[1](operand))
        raise(TypeError, run, `${title}.${name} needs ${takes[0]}, got ${show(operand)}`)
      const message = takes ? last : operand
      // Such as a second value, which would go unchecked.
      if (message !== undefined && typeof message !== 'string' && !isFunction(message)) {
        raise(
          TypeError,
          run,
          `${title}.${name} needs a string or a function as its message, got ${show(message)}`,
        )
      }
      if (holds(value, operand as never)) return
      const wanted = typeof expected === 'string' ? expected : expected(operand as never, value as never)
      raise(Blame, run, explain(message as Message, `expected ${wanted}, got ${show(value)}`))
    }
    return [name, run]
  })
  return Object.assign(check, Object.fromEntries(named), { fail }) as Checker
}

/** Throws a PreconditionError, the caller's fault, unless `condition` holds. Never switched off. */
export const requires: Checker = checker('requires', PreconditionError, 'a precondition does not hold', {
  on: true,
})

/** Throws an AssertionError, the function's own fault, unless `condition` holds. Can be switched off. */
export const assert: Checker = checker('assert', AssertionError, 'an assertion does not hold', assertions)

/** Whether a condition's answer is yes. A promise is refused, since it is always truthy. */
export function isYes(answer: unknown, condition: Entry, entry: Entry): boolean {
  if (!isThenable(answer)) return Boolean(answer)
  answer.then(undefined, () => {})
  return raise(
    TypeError,
    entry,
    `a condition returned a promise, which is always truthy: ${quote(condition)}`,
  )
}

/** As `assert`, but the condition is not evaluated when assertions are off, and the error quotes it. */
export function affirm(condition: () => unknown, message?: Message): void {
  if (!assertions.on) return
  if (!isFunction(condition))
    raise(TypeError, affirm, `affirm needs a function, as in affirm(() => n > 0), got ${show(condition)}`)
  if (!isYes(condition(), condition, affirm))
    raise(AssertionError, affirm, explain(message, `expected ${quote(condition)}`))
}

import type { Checker } from './check-types'
import { type Check, checks } from './checks'
import { AssertionError, type Entry, type Message, PreconditionError, raise, withMessage } from './errors'
import { explainable, operandLines, takeExplanation } from './explanation'
import { isFunction, isThenable } from './kinds'
import { quote } from './quote'
import { show } from './show'
import { assertions } from './switch'

/** What tells `requires` from `assert`. */
interface Role {
  title: string
  Blame: typeof PreconditionError
  /** The text when there is neither a message nor an explanation. */
  fallback: string
  state: { on: boolean }
}

function namedCheck({ title, Blame, state }: Role, name: string, { holds, expected, operand }: Check): Entry {
  const refuse = (needs: string, given: unknown): never =>
    raise(TypeError, run, `${title}.${name} needs ${needs}, got ${show(given)}`)

  function run(value: unknown, second: unknown, third?: unknown): void {
    if (!state.on) return
    if (operand && !operand.accepts(second)) refuse(operand.needs, second)
    const message = operand ? third : second
    // Such as a second value, which would go unchecked.
    if (message !== undefined && typeof message !== 'string' && !isFunction(message))
      refuse('a string or a function as its message', message)
    if (holds(value, second as never)) return
    const wanted = typeof expected === 'string' ? expected : expected(second as never, value as never)
    const got = show(value, { beside: operand ? [second].flat() : [] })
    raise(Blame, run, withMessage(message as Message, `expected ${wanted}, got ${got}`))
  }
  return explainable(run, state)
}

function failureText(message: Message | undefined): string {
  const explanation = takeExplanation()
  return withMessage(message, explanation && `expected ${explanation.source}${operandLines(explanation)}`)
}

/** Makes `requires` or `assert`, with the named checks on it. */
function checker(role: Role): Checker {
  const { Blame, fallback, state } = role
  const check = (condition: unknown, message?: Message): void => {
    if (!condition && state.on) raise(Blame, check, failureText(message) || fallback)
  }
  const fail = (message?: Message): void => {
    if (state.on) raise(Blame, fail, withMessage(message) || fallback)
  }
  const named = Object.entries<Check>(checks).map(([name, one]) => [name, namedCheck(role, name, one)])
  const members = { ...Object.fromEntries(named), fail: explainable(fail, state) } as object
  // Object.assign would leave a function with this many keys slow to read from.
  const properties = Object.getOwnPropertyDescriptors(members)
  return Object.defineProperties(explainable(check, state), properties) as Checker
}

/**
 * Throws a PreconditionError, the caller's fault, unless `condition` holds. Never switched off.
 *
 * @example
 * requires(amount > 0, 'the amount must be positive')
 */
export const requires: Checker = /* @__PURE__ */ checker({
  title: 'requires',
  Blame: PreconditionError,
  fallback: 'a precondition does not hold',
  state: { on: true },
})

/**
 * Throws an AssertionError, the function's own fault, unless `condition` holds. Can be switched off.
 *
 * @example
 * assert(balance >= 0, 'the balance stays positive')
 */
export const assert: Checker = /* @__PURE__ */ checker({
  title: 'assert',
  Blame: AssertionError,
  fallback: 'an assertion does not hold',
  state: assertions,
})

/** How a condition failed: its source, and lines with the values that decided it. */
interface Breach {
  source: string
  values: string
}

/** Nothing, if the condition's answer is yes. A promise is refused, since it is always truthy. */
export function breachOf(answer: unknown, condition: Entry, entry: Entry): Breach | undefined {
  if (!answer) {
    const explanation = takeExplanation()
    return { source: explanation?.source ?? quote(condition), values: operandLines(explanation) }
  }
  if (!isThenable(answer)) return undefined
  answer.then(undefined, () => {})
  const problem = `a condition returned a promise, which is always truthy: ${quote(condition)}`
  return raise(TypeError, entry, problem)
}

/**
 * As `assert`, but the condition is not evaluated when assertions are off, and the error quotes it.
 *
 * @example
 * affirm(() => isSorted(rows))
 */
export function affirm(condition: () => unknown, message?: Message): void {
  if (!assertions.on) return
  if (!isFunction(condition))
    raise(TypeError, affirm, `affirm needs a function, as in affirm(() => n > 0), got ${show(condition)}`)
  const breach = breachOf(condition(), condition, affirm)
  if (breach) raise(AssertionError, affirm, withMessage(message, `expected ${breach.source}${breach.values}`))
}
explainable(affirm)

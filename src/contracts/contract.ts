import { breachOf } from './assert'
import { AssertionError, type Entry, PreconditionError, raise } from './errors'
import { explainable } from './explanation'
import { isFunction, isObject, isRecord, isThenable, tagOf } from './kinds'
import { list, show } from './show'
import { assertions } from './switch'
import { checkedWhenAwaited } from './thenables'

type OneOrMore<Clause> = Clause | readonly Clause[]

// Taken from a method, so that a clause whose parameters were left as `never` still fits.
type Method<Fn, Args extends unknown[], Result> = {
  method(this: ThisParameterType<Fn>, ...args: Args): Result
}['method']

interface Clauses<Fn extends Entry, Old> {
  /**
   * What the caller must see to. Gets the arguments.
   *
   * @example
   * contract({ requires: amount => amount > 0 }, deposit)
   */
  requires?: OneOrMore<Method<Fn, Parameters<Fn>, unknown>>
  /**
   * Captures values on entry, for `ensures`.
   *
   * @example
   * contract({ old: list => list.length, ensures: ({ args: [list], old }) => list.length > old }, append)
   */
  old?: Method<Fn, Parameters<Fn>, Old>
  /**
   * What the function promises on every normal exit.
   *
   * @example
   * contract({ ensures: ({ result }) => result >= 0 }, balanceOf)
   */
  ensures?: OneOrMore<
    Method<Fn, [exit: { result: Awaited<ReturnType<Fn>>; args: Parameters<Fn>; old: Old }], unknown>
  >
}

type Clause = (this: unknown, ...args: unknown[]) => unknown

function problemOf(clauses: unknown, fn: unknown): string | undefined {
  if (!isRecord(clauses) || !isFunction(fn)) return `clauses and then a function, got ${list([clauses, fn])}`
  for (const [key, given] of Object.entries(clauses)) {
    if (!/^(?:requires|old|ensures)$/.test(key)) return `requires, old or ensures, got ${show(key)}`
    const members = key === 'old' ? [given] : [given].flat()
    if (given !== undefined && !members.every(isFunction)) return `a function for ${key}, got ${show(given)}`
  }
  return undefined
}

// TypeScript 5 types the clauses before it looks at an inline `function`, and would settle on a useless
// `Fn`. The first signature then fails on its default, and the second infers `Fn` afresh.

/**
 * Wraps `fn` with preconditions and postconditions.
 *
 * @example
 * const root = contract({ requires: x => x >= 0, ensures: ({ result }) => result >= 0 }, Math.sqrt)
 */
export function contract<Fn extends Entry = (...args: never) => never, Old = undefined>(
  clauses: Clauses<NoInfer<Fn>, Old>,
  fn: Fn,
): Fn
export function contract<Fn extends Entry, Old = undefined>(clauses: Clauses<NoInfer<Fn>, Old>, fn: Fn): Fn
export function contract<Fn extends Entry, Old>(clauses: Clauses<Fn, Old>, fn: Fn): Fn {
  const problem = problemOf(clauses, fn)
  if (problem) raise(TypeError, contract, `contract needs ${problem}`)
  const preconditions = [clauses.requires ?? []].flat() as Clause[]
  const postconditions = [clauses.ensures ?? []].flat() as Clause[]
  const callOf = (args: unknown[]): string => `${fn.name || 'anonymous'}(${list(args)})`

  function run(self: unknown, args: unknown[], entry: Entry): unknown {
    for (const clause of preconditions) {
      const breach = breachOf(clause.apply(self, args), clause, entry)
      if (breach) raise(PreconditionError, entry, `${callOf(args)} requires ${breach.source}${breach.values}`)
    }
    if (!assertions.on || postconditions.length === 0) return Reflect.apply(fn, self, args)

    const old = (clauses.old as Clause | undefined)?.apply(self, args)
    const leave = (result: unknown, top: Entry): unknown => {
      for (const clause of postconditions) {
        const breach = breachOf(clause.call(self, { result, args, old }), clause, top)
        if (!breach) continue
        const text = `${callOf(args)} ensures ${breach.source}, but returned ${show(result)}${breach.values}`
        raise(AssertionError, top, text)
      }
      return result
    }
    const leaveLater = (result: unknown): unknown => leave(result, leaveLater)
    const result: unknown = Reflect.apply(fn, self, args)
    return isThenable(result) ? checkedWhenAwaited(result, leaveLater) : leave(result, entry)
  }

  // An async function never throws at its caller, so its broken precondition is a rejection.
  const apply: (fn: Fn, self: unknown, args: unknown[]) => unknown =
    tagOf(fn) === 'AsyncFunction'
      ? async (_, self, args) => await run(self, args, apply)
      : (_, self, args) => run(self, args, apply)
  function construct(_: Fn, args: unknown[], { prototype }: { prototype: object }): object {
    const self = Object.create(prototype) as object
    const result = run(self, args, construct)
    return isObject(result) ? result : self
  }
  // A proxy, so that the function's properties stay what they are, also when it changes them.
  return new Proxy(fn, { apply, construct })
}
explainable(contract)

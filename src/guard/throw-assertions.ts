// Learns that a test asserts a throw or a rejection. An assertion says so by its name and its subject, whichever
// plugin has added it. The adapters look again as each test begins, so the order of setup files does not matter.
import { dropPackageFrames } from '../core/base/drop-frames'
import { Object, Proxy, Reflect } from '../core/base/intrinsics'
import { change, NOTHING_TO_UNDO, patch, type Undo, undoAll, wrapCalls, wrapped } from '../core/base/patch'
import type { PatchName } from '../core/base/patch-list'
import { shared } from '../core/base/shared'
import { isObject, read } from '../core/base/values'
import { observeCalls, observePromise, runAssertion } from './assertion-subjects'
import type { ThrowAssertion } from './policy/assertions'
import { currentGuard } from './state'

type Method = (this: object, ...args: unknown[]) => unknown

/** The part of chai's plugin API that is used. */
export interface ChaiAssertion {
  prototype: object
  overwriteMethod(name: string, wrap: (inner: Method) => Method): void
  overwriteProperty(name: string, wrap: (inner: Method) => Method): void
}

const EXPECT_PATCH: PatchName = 'chai: assertions with "throw" or "reject" in their name'

const wrappers = shared('assertions', () => new WeakSet<object>())

function codeOf(table: object, name: string): object {
  const { value, get } = Object.getOwnPropertyDescriptor(table, name) as Record<string, object | undefined>
  return get ?? value ?? table
}

export const speaksOfThrow = (name: string): boolean => /(?<!not)(?:throw|reject)/i.test(name)

/** Has `wrap` replace each assertion in `table` with one of these names, unless it has done so before. */
export function wrapNew(table: object, names: string[], wrap: (name: string) => void): void {
  for (const name of names) {
    if (wrappers.has(codeOf(table, name))) continue
    wrap(name)
    if (Object.hasOwn(table, name)) wrappers.add(codeOf(table, name))
  }
}

const throwAssertionsOf = (table: object): string[] => Object.getOwnPropertyNames(table).filter(speaksOfThrow)

/** Wraps `throws` and `rejects` of node:assert, or of its strict form. */
export function wrapNodeAssertions(assert: object): Undo {
  const undos: Undo[] = []
  const wrap = (name: string): Undo =>
    wrapCalls('assert.throws, assert.rejects', assert, name, (call, args) => {
      if (args.length === 0) return call()
      const [subject, ...rest] = args
      // A string is the assertion's own message.
      const expected = rest.slice(0, 1).filter(one => typeof one !== 'string')
      return runAssertion(`assert.${name}`, expected, subject, one => call(one, ...rest))
    })
  wrapNew(assert, throwAssertionsOf(assert), name => undos.push(wrap(name)))
  return undoAll(undos)
}

/** Runs an assertion of chai. `run` gets the undo of the stand-in for its subject. After `.rejects`, there is none. */
function runChaiAssertion<Result>(
  assertion: object,
  name: string,
  args: unknown[],
  run: (undo: Undo) => Result,
): Result {
  const flags = read(assertion, '__flags')
  if (!isObject(flags) || read(flags, 'negate') || read(flags, 'promise') === 'rejects')
    return run(NOTHING_TO_UNDO)
  // Only chai's own methods take a message for the failure, as their third argument.
  const expected = /^throws?$/i.test(name) ? args.slice(0, 2) : args
  return runAssertion(name, expected, read(flags, 'object'), value =>
    run(patch(EXPECT_PATCH, flags, 'object', { value })),
  )
}

/**
 * An inline snapshot finds its line by counting frames, so a wrapper would break it. It gets a getter
 * instead, one prototype further up, where other plugins that copy or call each method do not meet it.
 */
function replaceWithGetter(prototype: object, name: string): Undo {
  const method = Reflect.getOwnPropertyDescriptor(prototype, name) as PropertyDescriptor
  function get(this: object): unknown {
    return runChaiAssertion(this, name, [], (): unknown => method.value)
  }
  function set(value: unknown): void {
    Reflect.defineProperty(prototype, name, { ...method, value })
  }
  return change('chai: the prototype of its assertions', () => {
    const before = Reflect.getPrototypeOf(prototype)
    const parent = Object.create(before, { [name]: { get, set } }) as object
    Reflect.setPrototypeOf(prototype, parent)
    Reflect.deleteProperty(prototype, name)
    return () => {
      if (!Object.hasOwn(prototype, name)) Reflect.defineProperty(prototype, name, method)
      if (Reflect.getPrototypeOf(prototype) === parent) Reflect.setPrototypeOf(prototype, before)
    }
  })
}

/** Vitest's `.rejects` answers with a proxy, on which any matcher may follow. This returns one around that. */
function followRejects(chaiAssertion: object, getRejects: () => unknown): unknown {
  const flags = read(chaiAssertion, '__flags') as object
  const assertion: ThrowAssertion = { expects: 'rejection', matcher: 'rejects', args: [] }
  currentGuard()?.noteAssertion(assertion)
  let promise = read(flags, 'object')
  const value =
    typeof promise === 'function' && observeCalls(promise, assertion, result => (promise = result))
  const undo = value ? patch(EXPECT_PATCH, flags, 'object', { value }) : NOTHING_TO_UNDO
  const rejects = getRejects()
  undo()
  // It keeps a stack, whose frames an inline snapshot counts.
  dropPackageFrames(read(flags, 'error'), /overwritingPropertyGetter/)
  if (!isObject(rejects)) return rejects

  const proxy: object = new Proxy(rejects, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key)
      if (typeof member !== 'function') return member === rejects ? proxy : member
      return wrapped(member, (call, args) => {
        Object.assign(assertion, {
          matcher: `rejects.${String(key)}`,
          args,
          isNegated: read(flags, 'negate'),
        })
        observePromise(promise, assertion)
        return call(...args)
      })
    },
  })
  return proxy
}

export function wrapChaiAssertions(Assertion: ChaiAssertion): void {
  const { prototype } = Assertion
  wrapNew(prototype, throwAssertionsOf(prototype), name => {
    if (name.includes('InlineSnapshot')) return currentGuard()?.undoAtEnd(replaceWithGetter(prototype, name))
    const isMethod = Object.getOwnPropertyDescriptor(prototype, name)?.writable
    Assertion[isMethod ? 'overwriteMethod' : 'overwriteProperty'](
      name,
      inner =>
        function (...args) {
          if (name === 'rejects') return followRejects(this, () => inner.apply(this, args))
          return runChaiAssertion(this, name, args, undo => {
            try {
              return inner.apply(this, args)
            } finally {
              undo()
            }
          })
        },
    )
  })
}

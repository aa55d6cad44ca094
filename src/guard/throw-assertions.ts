// Learns that a test asserts a throw or a rejection. An assertion says so by its name, whichever plugin
// has added it. The adapters look again as each test begins, so the order of setup files does not matter.
import { dropPackageFrames } from '../core/base/drop-frames'
import { Object, Reflect } from '../core/base/intrinsics'
import { patch, type Undo, undoAll, wrapCalls, wrapped } from '../core/base/patch'
import type { PatchName } from '../core/base/patch-list'
import { shared } from '../core/base/shared'
import { read } from '../core/base/values'
import { currentGuard } from './state'

type Method = (this: object, ...args: unknown[]) => unknown

/** The part of chai's plugin API that is used. */
export interface ChaiAssertion {
  prototype: object
  overwriteMethod(name: string, wrap: (inner: Method) => Method): void
  overwriteProperty(name: string, wrap: (inner: Method) => Method): void
}

export const EXPECT_PATCH: PatchName = 'Assertions with "throw" or "reject" in their name'

const wrappers = shared('assertions', () => new WeakSet<object>())

function codeOf(table: object, name: string): object {
  const { value, get } = Object.getOwnPropertyDescriptor(table, name) as Record<string, object | undefined>
  return get ?? value ?? table
}

/** Has `wrap` replace each assertion in `table` that expects an exception, unless it has done so before. */
function wrapNew(table: object, wrap: (name: string) => void): void {
  for (const name of Object.getOwnPropertyNames(table)) {
    if (!/(?<!not)(?:throw|reject)/i.test(name) || wrappers.has(codeOf(table, name))) continue
    wrap(name)
    if (Object.hasOwn(table, name)) wrappers.add(codeOf(table, name))
  }
}

function runAssertion(name: string, isNegated: unknown, run: () => unknown): unknown {
  const guard = currentGuard()
  return isNegated || !guard ? run() : guard.runAssertion(/reject/i.test(name) ? 'rejection' : 'throw', run)
}

/** Wraps a table of plain functions, such as node:assert or Jest's matchers. */
export function wrapAssertionFunctions(patchName: PatchName, table: object): Undo {
  const undos: Undo[] = []
  const wrap = (name: string): Undo =>
    wrapCalls(patchName, table, name, (call, args, self) =>
      runAssertion(name, read(self, 'isNot'), () => call(...args)),
    )
  wrapNew(table, name => undos.push(wrap(name)))
  return undoAll(undos)
}

/**
 * An inline snapshot finds its line by counting frames, so a wrapper would break it. It gets a getter
 * instead, one prototype further up, where other plugins that copy or call each method do not meet it.
 */
function replaceWithGetter(prototype: object, name: string): void {
  const method = read(prototype, name)
  function get(this: object): unknown {
    // The assertion goes on to call its subject, so that is where the throw is expected.
    const flags = read(this, '__flags')
    const subject = read(flags, 'object')
    if (typeof subject === 'function' && !read(flags, 'promise')) {
      const value = wrapped(subject, (call, args) => runAssertion(name, false, () => call(...args)))
      patch(EXPECT_PATCH, flags as object, 'object', { value })
    }
    return method
  }
  function set(value: unknown): void {
    Reflect.defineProperty(prototype, name, { value, writable: true, configurable: true })
  }
  const parent = Object.create(Reflect.getPrototypeOf(prototype)) as object
  patch(EXPECT_PATCH, parent, name, { get, set })
  Reflect.setPrototypeOf(prototype, parent)
  Reflect.deleteProperty(prototype, name)
}

export function wrapChaiAssertions(Assertion: ChaiAssertion): void {
  const { prototype } = Assertion
  wrapNew(prototype, name => {
    if (name.includes('InlineSnapshot')) return replaceWithGetter(prototype, name)
    const isMethod = Object.getOwnPropertyDescriptor(prototype, name)?.writable
    Assertion[isMethod ? 'overwriteMethod' : 'overwriteProperty'](
      name,
      inner =>
        function (...args) {
          const flags = read(this, '__flags')
          const result = runAssertion(name, read(flags, 'negate'), () => inner.apply(this, args))
          // Vitest's `.rejects` keeps a stack, whose frames an inline snapshot counts.
          if (name === 'rejects') dropPackageFrames(read(flags, 'error'), /overwritingPropertyGetter/)
          return result
        },
    )
  })
}

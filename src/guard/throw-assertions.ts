// Learns that a test asserts a throw or a rejection. An assertion says so by its name, whichever plugin
// has added it. The adapters look again as each test begins, so the order of setup files does not matter.
import { dropPackageFrames } from '../core/base/frames'
import { interceptCalls } from '../core/base/intercept'
import { builtin, nodeProcess } from '../core/base/node'
import { shared, sharedInThread } from '../core/base/shared'
import { read } from '../core/base/values'
import { guarding } from './guard'

type Method = (this: object, ...args: unknown[]) => unknown

/** The part of chai's plugin API that is used. */
export interface ChaiAssertion {
  prototype: object
  overwriteMethod(name: string, wrap: (inner: Method) => Method): void
  overwriteProperty(name: string, wrap: (inner: Method) => Method): void
}

const followed = shared('assertions', () => new WeakSet<object>())
// All files of a thread share node:assert, and not each of them gets to its end.
const thread = sharedInThread<{ restorers: (() => void)[] }>('assert')

function codeOf(table: object, name: string): object {
  const { value, get } = Object.getOwnPropertyDescriptor(table, name) as Record<string, object | undefined>
  return get ?? value ?? table
}

/** Has `wrap` replace each assertion in `table` that expects an exception, unless it has done so before. */
function followNew(table: object, wrap: (name: string) => void): void {
  for (const name of Object.getOwnPropertyNames(table)) {
    if (!/(?<!not)(?:throw|reject)/i.test(name) || followed.has(codeOf(table, name))) continue
    wrap(name)
    if (Object.hasOwn(table, name)) followed.add(codeOf(table, name))
  }
}

/** What the exception of a rejection was thrown under cannot be known, so this holds for the rest of the test. */
export function noteAssertion({ isOpenEnded }: { isOpenEnded: boolean }): void {
  const account = guarding.guard?.askingTest()
  if (account && account.expects !== 'rejection') account.expects = isOpenEnded ? 'rejection' : 'throw'
}

function assertWith(name: string, isNegated: unknown, run: () => unknown): unknown {
  if (isNegated) return run()
  noteAssertion({ isOpenEnded: /reject/i.test(name) })
  guarding.throwAssertions++
  try {
    return run()
  } finally {
    guarding.throwAssertions--
  }
}

/** Follows a table of plain functions, such as node:assert or Jest's matchers. Returns what undoes that. */
export function followFunctions(table: object): (() => void)[] {
  const restorers: (() => void)[] = []
  const around = (name: string): (() => void) =>
    interceptCalls(table, name, (call, args, self) =>
      assertWith(name, read(self, 'isNot'), () => call(...args)),
    )
  followNew(table, name => restorers.push(around(name)))
  return restorers
}

/** An inline snapshot finds its line by counting frames, so it gets a getter, out of sight of other plugins. */
function followWithoutFrame(prototype: object, name: string): void {
  const method = read(prototype, name)
  const get = (): unknown => (noteAssertion({ isOpenEnded: true }), method)
  const set = (value: unknown): boolean =>
    Reflect.defineProperty(prototype, name, { value, writable: true, configurable: true })
  Reflect.deleteProperty(prototype, name)
  Reflect.setPrototypeOf(
    prototype,
    Object.create(Reflect.getPrototypeOf(prototype), { [name]: { get, set } }) as object,
  )
}

export function followChai(Assertion: ChaiAssertion): void {
  const { prototype } = Assertion
  followNew(prototype, name => {
    if (name.includes('InlineSnapshot')) return followWithoutFrame(prototype, name)
    const isMethod = Object.getOwnPropertyDescriptor(prototype, name)?.writable
    Assertion[isMethod ? 'overwriteMethod' : 'overwriteProperty'](
      name,
      inner =>
        function (...args) {
          const flags = read(this, '__flags')
          const result = assertWith(name, read(flags, 'negate'), () => inner.apply(this, args))
          // Vitest's `.rejects` keeps a stack, whose frames an inline snapshot counts.
          if (name === 'rejects') dropPackageFrames(read(flags, 'error'), /overwritingPropertyGetter/)
          return result
        },
    )
  })
}

export function stopFollowingNodeAssert(): void {
  for (const restore of thread.restorers ?? []) restore()
  delete thread.restorers
}

/** Call it before the test file loads, which may take the functions out of the module. */
export function followNodeAssert(): void {
  stopFollowingNodeAssert()
  const assert = nodeProcess?.getBuiltinModule('node:assert')
  thread.restorers = (assert ? [assert, assert.strict] : []).flatMap(followFunctions)
  builtin('module', 'syncBuiltinESMExports')?.syncBuiltinESMExports()
}

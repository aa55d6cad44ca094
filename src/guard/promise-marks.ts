// While an async hook is on, each promise carries Node's ids and our origin. Those would show in snapshots and
// make `toEqual` tell two promises apart. Hiding them is slow, so it is done only when something looks.
import { builtin } from '../core/base/node'

const types = builtin('util', 'types')?.types
// The global `Promise` may be a library's.
const nativePrototype = Reflect.getPrototypeOf((async () => {})()) as object
const MARK = /^(?:(?:trigger_)?async_id_symbol|destroyed|kResourceStore|expect-no-throw\.origin)$/

const isPromise = (value: unknown): value is object =>
  typeof value === 'object' && types?.isPromise(value) === true

const marksOf = (promise: object): symbol[] =>
  Object.getOwnPropertySymbols(promise).filter(({ description = '' }) => MARK.test(description))

// A copy, since the `toMatchObject` of Jest 29 compares hidden symbols too.
function unmarked(promise: object): unknown {
  const fields: Record<symbol, PropertyDescriptor> = Object.getOwnPropertyDescriptors(promise)
  for (const key of marksOf(promise)) delete fields[key]
  return Object.create(Reflect.getPrototypeOf(promise), fields)
}

function compare(this: { equals(...args: unknown[]): boolean }, a: unknown, b: unknown, testers: unknown[]) {
  return a !== b && isPromise(a) && isPromise(b) ? this.equals(unmarked(a), unmarked(b), testers) : undefined
}

function hideMarks(value: unknown): false {
  if (isPromise(value))
    for (const key of marksOf(value)) Reflect.defineProperty(value, key, { enumerable: false })
  return false
}

/** Whatever compares or prints a value asks for its tag first, as node:assert and `console.log` do. */
function tagOfPromise(this: unknown): string {
  hideMarks(this)
  return 'Promise'
}

/** The runner still does the comparing and the printing, also for the promises of other realms. */
export function hideMarksFrom(expect: {
  addEqualityTesters?(testers: (typeof compare)[]): void
  addSnapshotSerializer(plugin: { test: typeof hideMarks; serialize(): string }): void
}): void {
  Reflect.defineProperty(nativePrototype, Symbol.toStringTag, { get: tagOfPromise })
  expect.addEqualityTesters?.([compare])
  expect.addSnapshotSerializer({ test: hideMarks, serialize: () => '' })
}

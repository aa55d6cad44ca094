// While an async hook is on, each promise carries Node's ids and our origin. Those would show in snapshots and
// make `toEqual` tell two promises apart. Hiding them is slow, so it is done only when something looks.
import { builtin } from '../../core/base/node'
import { patch, type Undo, undoAll } from '../../core/base/patch'
import { prototypeOf } from '../../core/base/values'

const types = builtin('util', 'types')?.types
const vm = builtin('vm', 'runInThisContext')
// The global `Promise` may be a library's. In a sandbox, Node's own modules make promises of the thread.
const samples: unknown[] = [(async () => {})(), vm?.runInThisContext('(async () => {})()')]
const prototypes = samples.map(prototypeOf) as object[]
const MARK = /^(?:(?:trigger_)?async_id_symbol|destroyed|kResourceStore|expect-no-throw@.*\.origin)$/

const isPromise = (value: unknown): value is object =>
  typeof value === 'object' && types?.isPromise(value) === true

const marksOf = (promise: object): symbol[] =>
  Object.getOwnPropertySymbols(promise).filter(({ description = '' }) => MARK.test(description))

// This makes a copy, since the `toMatchObject` of Jest 29 compares hidden symbols too.
function unmarked(promise: object): unknown {
  const fields: Record<symbol, PropertyDescriptor> = Object.getOwnPropertyDescriptors(promise)
  for (const key of marksOf(promise)) delete fields[key]
  return Object.create(Reflect.getPrototypeOf(promise), fields)
}

function compare(this: { equals(...args: unknown[]): boolean }, a: unknown, b: unknown, testers: unknown[]) {
  return a !== b && isPromise(a) && isPromise(b) ? this.equals(unmarked(a), unmarked(b), testers) : undefined
}

/** The runner still does the comparing. */
export function compareWithoutMarks(expect: { addEqualityTesters?(all: (typeof compare)[]): void }): void {
  expect.addEqualityTesters?.([compare])
}

function tagOfPromise(this: unknown): string {
  if (isPromise(this))
    for (const key of marksOf(this)) Reflect.defineProperty(this, key, { enumerable: false })
  return 'Promise'
}

/** Whatever prints or compares a value asks for its tag first, so a getter for the tag can hide the marks. */
export const hidePromiseMarks = (): Undo =>
  undoAll(
    prototypes.map(prototype =>
      patch('Promise.prototype[Symbol.toStringTag]', prototype, Symbol.toStringTag, { get: tagOfPromise }),
    ),
  )

// Every private API of Jest that the adapter uses: jest-circus's state, which no public API gives.
import { expect } from '@jest/globals'
import { NoThrowUsageError } from '../core/base/errors'
import { type CallSite, callSite, framesOf } from '../core/base/frames'
import { interceptCalls } from '../core/base/intercept'
import { creatorsOf } from '../core/base/raw-frames'
import { read, readString } from '../core/base/values'

export interface CircusTest {
  type: 'test'
  name: string
  concurrent: boolean
  failing: boolean
  timeout?: number
  fn?: unknown
  errors: unknown[]
}

interface CircusBlock {
  type: 'describeBlock'
  name: string
  hooks: { type: string; fn: unknown }[]
  children: (CircusBlock | CircusTest)[]
}

interface CircusState {
  hasStarted: boolean
  testTimeout: number
  currentlyRunningTest: CircusTest | null
  rootDescribeBlock: CircusBlock
  unhandledErrors: unknown[]
}

interface ExpectState {
  currentTestIdentity?: () => unknown
  currentConcurrentTestName?: unknown
}

function unsupported(what: string): never {
  throw new NoThrowUsageError(
    `expect-no-throw/jest cannot find ${what}, so checks that nobody awaited would be lost. It supports Jest 29 and 30 with their default runner, jest-circus. Elsewhere, use expect-no-throw/matchers.`,
  )
}

/** Under jest-jasmine2 the matchers work as in any other runner. */
export const runsUnderJasmine = (): boolean => !stateKey() && 'jasmine' in globalThis

const stateKey = (): symbol | undefined =>
  Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL')

function findState(): CircusState {
  const key = stateKey()
  const state = (key && Reflect.get(globalThis, key)) as Partial<CircusState> | undefined
  const lists = [state?.rootDescribeBlock?.hooks, state?.rootDescribeBlock?.children, state?.unhandledErrors]
  const isWhole = lists.every(Array.isArray) && state?.currentlyRunningTest !== undefined
  return isWhole ? (state as CircusState) : unsupported('the state of jest-circus')
}

const testsIn = (block: CircusBlock, prefix = ''): { fullName: string; test: CircusTest }[] =>
  block.children.flatMap(child =>
    child.type === 'test'
      ? [{ fullName: prefix + child.name, test: child }]
      : testsIn(child, `${prefix}${child.name} `),
  )

const blocksIn = (block: CircusBlock): CircusBlock[] => [
  block,
  ...block.children.flatMap(child => (child.type === 'test' ? [] : blocksIn(child))),
]

export class Circus {
  readonly #state = findState()
  #ownHooks: unknown[] = []

  get hasStarted(): boolean {
    return this.#state.hasStarted
  }

  allTests(): CircusTest[] {
    return testsIn(this.#state.rootDescribeBlock).map(({ test }) => test)
  }

  /** The list that Jest will report for `test`, or for the file. */
  errorsOf(test: CircusTest | undefined): unknown[] {
    const errors = test ? test.errors : this.#state.unhandledErrors
    return Array.isArray(errors) ? errors : unsupported('the errors of a test')
  }

  timeoutOf(test: CircusTest | undefined): number {
    return test?.timeout ?? this.#state.testTimeout
  }

  testOfHook(): CircusTest {
    return this.#state.currentlyRunningTest ?? unsupported('the running test')
  }

  /** The test whose code is running, if that is certain. */
  askingTest(): CircusTest | undefined {
    const { currentTestIdentity, currentConcurrentTestName } = expect.getState() as ExpectState
    const identity = currentTestIdentity?.() as CircusTest | undefined
    if (identity?.type === 'test') return identity
    // Jest 29 knows a concurrent test only by its name.
    const name: unknown =
      typeof currentConcurrentTestName === 'function' && currentConcurrentTestName.call(null)
    if (typeof name === 'string') {
      const namesakes = testsIn(this.#state.rootDescribeBlock).filter(({ fullName }) => fullName === name)
      return namesakes.length === 1 ? namesakes[0]?.test : undefined
    }
    const test = this.#state.currentlyRunningTest
    return test && !test.concurrent ? test : undefined
  }

  /**
   * Jest 29 cannot tell a test's code after an `await` from a callback that an earlier test dropped.
   * A retry of `test` would then erase the verdict on a check that was made at `site`.
   */
  mayEraseAnothers(test: CircusTest, site: CallSite): boolean {
    const retries = Number(read(globalThis, Symbol.for('RETRY_TIMES')))
    if (!(retries > 0) || test.concurrent || (expect.getState() as ExpectState).currentTestIdentity)
      return false
    return !framesOf(site).some(frame => frame.includes('jest-circus'))
  }

  /** Has `around` run each test and each of its beforeEach and afterEach hooks. Call it once all are defined. */
  aroundCodeOfTests(around: (test: CircusTest, run: () => unknown) => unknown): void {
    const wrap = (holder: { fn?: unknown }, testOf: () => CircusTest): void => {
      interceptCalls(holder, 'fn', (call, args) => around(testOf(), () => call(...args)))
    }
    for (const test of this.allTests()) wrap(test, () => test)
    for (const hook of blocksIn(this.#state.rootDescribeBlock).flatMap(block => block.hooks))
      if (hook.type.endsWith('Each') && !this.#ownHooks.includes(hook)) wrap(hook, () => this.testOfHook())
  }

  /** The hook that `define` adds runs before all others. */
  defineFirstHook(define: () => void): void {
    const { hooks } = this.#state.rootDescribeBlock
    const before = new Set(hooks)
    define()
    const index = hooks.findIndex(hook => !before.has(hook))
    if (index === -1) unsupported('its hooks in the list of jest-circus')
    hooks.unshift(...hooks.splice(index, 1))
  }

  /** Jest runs after-hooks in the order of their definition. Those that `define` adds stay last. */
  defineLastHooks(define: () => void): void {
    const { hooks } = this.#state.rootDescribeBlock
    const before = hooks.length
    define()
    this.#ownHooks = hooks.slice(before)
    if (this.#ownHooks.length === 0) unsupported('its hooks in the list of jest-circus')
    hooks.push = (...added) => {
      hooks.splice(hooks.length - this.#ownHooks.length, 0, ...added)
      return hooks.length
    }
  }

  confirmHooksAreLast(): void {
    if (this.#state.rootDescribeBlock.hooks.at(-1) !== this.#ownHooks.at(-1))
      unsupported('its hooks at the end of the list of jest-circus')
  }
}

/** How Jest treats stray exceptions. */
export const JEST = {
  hasSandboxes: true,
  complaint: /has been torn down|Cannot log after tests are done/,
  listener: /^(?:uncaught|(?:uncaughtException|unhandledRejection)Listener)$/,
  yieldsToListeners: false,
}

/**
 * Jest 30 forgives a rejection that gets its handler before the running test function or hook ends.
 * The answer follows one, and tells whether that has happened. Jest 29 has no such events.
 */
export function followLateHandlers(): (promise: object, test: CircusTest | undefined) => () => boolean {
  const forgivable = new Map<object | undefined, CircusTest | undefined>()
  const forgiven = new WeakSet<object>()
  const handlers = read(globalThis, Symbol.for('EVENT_HANDLERS')) as object[] | undefined
  handlers?.push(({ name, promise, test }: { name: string; promise: object; test?: CircusTest }) => {
    if (name === 'error_handled' && forgivable.has(promise)) forgiven.add(promise)
    if (!/_(?:success|failure)$/.test(name)) return
    for (const [open, owner] of forgivable) if (!test?.concurrent || test === owner) forgivable.delete(open)
  })
  return (promise, test) => (forgivable.set(promise, test), () => forgiven.has(promise))
}

/** The matchers of every `expect`, by name. */
export function matcherTable(): object {
  const matchers = read(read(globalThis, Symbol.for('$$jest-matchers-object')), 'matchers')
  return read(matchers, 'toThrow') ? (matchers as object) : unsupported('the matchers of expect')
}

/**
 * Calls `listener` when a matcher runs after `.rejects`, with whichever `expect`. Jest has no hook for that,
 * but copies its state for each matcher. One assertion of our own shows where it then comes from.
 */
export async function onRejects(listener: () => void): Promise<void> {
  const state = expect.getState()
  const { assertionCalls, numPassingAsserts } = state
  let placeOfRejects: string | undefined
  function get(): void {
    const place = creatorsOf(callSite(4))[1]?.location
    if (place === (placeOfRejects ??= place)) listener()
  }
  Object.defineProperty(state, Symbol('expect-no-throw'), {
    get,
    set() {},
    enumerable: true,
    configurable: true,
  })
  await expect(Promise.reject(new Error())).rejects.toBeDefined()
  expect.setState({ assertionCalls, numPassingAsserts })
  if (!placeOfRejects) unsupported('the place where expect runs a matcher')
}

/** An entry in one of Jest's lists of errors may be a pair of the error and its test's call site. */
export const errorOf = (entry: unknown): unknown => (Array.isArray(entry) ? entry[0] : entry)

/** Whether this is Jest's complaint that a `test.failing` has passed. */
export const isUnexpectedPass = (entry: unknown): boolean =>
  readString(errorOf(entry), 'message')?.startsWith('Failing test passed') === true

/** Replaces each error in one of Jest's lists. */
export function replaceErrors(errors: unknown[], replace: (error: unknown) => unknown): void {
  for (const [index, entry] of errors.entries()) {
    errors[index] = Array.isArray(entry)
      ? [replace(entry[0]), ...(entry as unknown[]).slice(1)]
      : replace(entry)
  }
}

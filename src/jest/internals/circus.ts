// The state of jest-circus: its tests, its hooks and their errors.
import { expect } from '@jest/globals'
import type { CallSite } from '../../core/base/call-site'
import { framesOf } from '../../core/base/frames'
import { Array, Math, Object, Reflect } from '../../core/base/intrinsics'
import { patch, wrapCalls } from '../../core/base/patch'
import { read } from '../../core/base/values'
import { NO_HOOK_TIMEOUT } from '../../matchers/unawaited/unawaited-checks'
import { unsupported } from './unsupported'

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
  hooks: { type: string; fn: unknown; timeout?: number }[]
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

const testsIn = (
  block: CircusBlock,
  separator = ' ',
  prefix = '',
): { fullName: string; test: CircusTest }[] =>
  block.children.flatMap(child =>
    child.type === 'test'
      ? [{ fullName: prefix + child.name, test: child }]
      : testsIn(child, separator, prefix + child.name + separator),
  )

const blocksIn = (block: CircusBlock): CircusBlock[] => [
  block,
  ...block.children.flatMap(child => (child.type === 'test' ? [] : blocksIn(child))),
]

export class Circus {
  readonly #state = findState()
  #lastHooks: unknown[] = []

  get hasStarted(): boolean {
    return this.#state.hasStarted
  }

  allTests(): CircusTest[] {
    return testsIn(this.#state.rootDescribeBlock).map(({ test }) => test)
  }

  /** The names that the reporter gives the tests. */
  fullNames(): Map<CircusTest, string> {
    return new Map(
      testsIn(this.#state.rootDescribeBlock, ' > ').map(({ test, fullName }) => [test, fullName]),
    )
  }

  /** The list that Jest will report for `test`, or for the file. */
  errorsOf(test: CircusTest | undefined): unknown[] {
    const errors = test ? test.errors : this.#state.unhandledErrors
    return Array.isArray(errors) ? errors : unsupported('the errors of a test')
  }

  timeoutOf(test: CircusTest | undefined): number {
    return test?.timeout ?? this.#state.testTimeout
  }

  /** Jest 29 does not say whether a test or a hook is running, nor which hook. This is the most that it may take. */
  longestTimeoutIn(test: CircusTest | undefined): number {
    const hooks = blocksIn(this.#state.rootDescribeBlock)
      .flatMap(block => block.hooks)
      .filter(({ type, timeout }) => type.endsWith(test ? 'Each' : 'All') && timeout !== NO_HOOK_TIMEOUT)
    return Math.max(this.timeoutOf(test), ...hooks.map(({ timeout = 0 }) => timeout))
  }

  testOfHook(): CircusTest {
    return this.#state.currentlyRunningTest ?? unsupported('the running test')
  }

  /** The test whose code is running, if that is certain. */
  currentTest(): CircusTest | undefined {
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
    return !framesOf(site).some(({ file }) => file.includes('jest-circus'))
  }

  /** Has `around` run each test and each of its beforeEach and afterEach hooks. Call it once all are defined. */
  aroundCodeOfTests(around: (test: CircusTest, run: () => unknown) => unknown): void {
    const wrap = (holder: { fn?: unknown }, testOf: () => CircusTest): void => {
      wrapCalls('Jest: the functions of tests and hooks', holder, 'fn', (call, args) =>
        around(testOf(), () => call(...args)),
      )
    }
    for (const test of this.allTests()) wrap(test, () => test)
    for (const hook of blocksIn(this.#state.rootDescribeBlock).flatMap(block => block.hooks))
      if (hook.type.endsWith('Each') && !this.#lastHooks.includes(hook)) wrap(hook, () => this.testOfHook())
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
    this.#lastHooks = hooks.slice(before)
    if (this.#lastHooks.length === 0) unsupported('its hooks in the list of jest-circus')
    const push = (...added: typeof hooks): number => {
      hooks.splice(hooks.length - this.#lastHooks.length, 0, ...added)
      return hooks.length
    }
    patch('Jest: the lists of hooks and event handlers', hooks, 'push', { value: push })
  }

  confirmHooksAreLast(): void {
    if (this.#state.rootDescribeBlock.hooks.at(-1) !== this.#lastHooks.at(-1))
      unsupported('its hooks at the end of the list of jest-circus')
  }
}

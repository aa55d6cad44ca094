// Every private API of Jest that the adapter uses: jest-circus's state, which no public API gives.
import { expect } from '@jest/globals'
import { NoThrowUsageError } from '../matchers/base/errors'

export interface CircusTest {
  type: 'test'
  name: string
  concurrent: boolean
  timeout?: number
  errors: unknown[]
}

interface CircusBlock {
  type: 'describeBlock'
  name: string
  hooks: unknown[]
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
    `expect-no-throw/jest cannot find ${what}, so checks that nobody awaited would be lost. It supports Jest 29 and 30 with their default runner, jest-circus, and not jest-jasmine2. Elsewhere, use expect-no-throw/matchers.`,
  )
}

function findState(): CircusState {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  )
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

/** Replaces each error in one of Jest's lists. An entry may be a pair of the error and its test's call site. */
export function replaceErrors(errors: unknown[], replace: (error: unknown) => unknown): void {
  for (const [index, entry] of errors.entries()) {
    errors[index] = Array.isArray(entry)
      ? [replace(entry[0]), ...(entry as unknown[]).slice(1)]
      : replace(entry)
  }
}

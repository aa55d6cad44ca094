// The little that is read from jest-circus's own state, which no public API gives.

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

export function circusState(): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  )
  return key && (Reflect.get(globalThis, key) as CircusState)
}

/** Jest runs after-hooks in the order of their definition. Those that `define` adds stay last. */
export function defineLastHooks(state: CircusState | undefined, define: () => void): void {
  const hooks = state?.rootDescribeBlock.hooks ?? []
  const before = hooks.length
  define()
  const ours = hooks.length - before
  hooks.push = (...added) => {
    hooks.splice(hooks.length - ours, 0, ...added)
    return hooks.length
  }
}

/** The concurrent tests in `block`, under their full names and under themselves. */
export function concurrentTests(block: CircusBlock | undefined, prefix = ''): [unknown, CircusTest][] {
  return (block?.children ?? []).flatMap((child): [unknown, CircusTest][] => {
    if (child.type !== 'test') return concurrentTests(child, `${prefix}${child.name} `)
    return child.concurrent ? [prefix + child.name, child].map(key => [key, child]) : []
  })
}

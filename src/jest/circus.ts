// The little that is read from jest-circus's own state, which no public API gives.

interface CircusState {
  hasStarted: boolean
  testTimeout: number
  currentlyRunningTest: { timeout?: number } | null
  rootDescribeBlock: { hooks: unknown[] }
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

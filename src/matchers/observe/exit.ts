import { nodeProcess } from '../base/node'
import { shared } from '../base/shared'
import { isMock, readString, sourceOf } from '../base/values'
import { observations } from './observation'

type Exit = typeof process.exit

// Node's own, Jest's wrapper around it, and Bun's. Vitest's throws already, and a test's mock stays.
const ENDS_THE_PROCESS = /\.reallyExit\(|\brealExit\(|\[native code\]/

const state = shared('exit', () => ({
  /** The guard for each `process.exit` that was seen, or that very function if it needs none. */
  guards: new WeakMap<Exit, Exit>(),
  replaced: undefined as Exit | undefined,
}))

function guardFor(realOne: Exit): Exit {
  if (isMock(realOne) || readString(realOne, 'name') !== 'exit' || !ENDS_THE_PROCESS.test(sourceOf(realOne)))
    return realOne
  return function exit(...args) {
    // In Vitest's words, so that one test can name this exception in both runners.
    if (observations.open.length > 0) throw new Error(`process.exit unexpectedly called with "${args[0]}"`)
    return realOne.apply(nodeProcess, args)
  }
}

/** Makes `process.exit` throw while a check is open. Returns the function that it replaced, if any. */
export function installExitGuard(): Exit | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- The guard calls it on `process`.
  const current = nodeProcess?.exit
  if (!nodeProcess || typeof current !== 'function') return undefined
  if (!state.guards.has(current)) state.guards.set(current, guardFor(current))
  const guard = state.guards.get(current)
  return guard !== current && Reflect.set(nodeProcess, 'exit', guard) ? current : undefined
}

export function guardExit(): void {
  state.replaced = installExitGuard()
}

export function releaseExit(): void {
  const { replaced, guards } = state
  if (replaced && nodeProcess && nodeProcess.exit === guards.get(replaced)) nodeProcess.exit = replaced
}

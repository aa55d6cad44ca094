import { nodeProcess } from '../base/node'
import { NOTHING_TO_UNDO, patch, type Undo } from '../base/patch'
import { shared } from '../base/shared'
import { isMock, read, readString, sourceOf } from '../base/values'
import { observations } from './observation'
import { guardLink } from './guard-link'
import { suspectsFor } from './suspects'

type Exit = (this: unknown, code?: string | number | null) => never

// This matches the source of Node's `exit`, of Jest's wrapper around it, and of Bun's.
// The source of a proxy, such as node:test's mock, has no name.
const ENDS_THE_PROCESS = /\.reallyExit\(|\brealExit\(|^function exit\(\) \{\s*\[native code\]/
// These are Vitest's words, so that one test can name this exception in both runners.
const UNEXPECTED = 'process.exit unexpectedly called with'
// Vitest's vm pools give all files one `process`, where each finds the stand-in of the one before.
const STANDS_FOR = Symbol.for('expect-no-throw.standsFor')

const state = shared('exit', () => ({
  /** The stand-in for each `process.exit` that was seen, or that very function if it needs none. */
  standIns: new WeakMap<Exit, Exit>(),
  /** Undoes the patch that the first open check has made. */
  undoForChecks: NOTHING_TO_UNDO,
}))

/** The call itself is recorded, so that swallowing its exception hides nothing. */
function record(exception: unknown): void {
  const suspects = suspectsFor(exception)
  for (const observation of suspects)
    observation.add({ exception, caught: 'exit', ownerUnknown: suspects.length > 1 })
  if (suspects.length === 0) guardLink.onExit?.(exception)
}

function standInFor(found: Exit): Exit {
  const realOne = (Object.getOwnPropertyDescriptor(found, STANDS_FOR)?.value as Exit | undefined) ?? found
  const source = sourceOf(realOne)
  const throwsByItself = source.includes(`throw new Error(\`${UNEXPECTED}`)
  const endsTheProcess = readString(realOne, 'name') === 'exit' && ENDS_THE_PROCESS.test(source)
  if (isMock(found) || read(found, 'mock') || !(throwsByItself || endsTheProcess)) return found

  const exit: Exit = (...args) => {
    if (observations.open.length === 0 && !guardLink.onExit) return realOne.apply(nodeProcess, args)
    try {
      if (throwsByItself) realOne.apply(nodeProcess, args)
      throw new Error(`${UNEXPECTED} "${args[0] === undefined ? (nodeProcess?.exitCode ?? 0) : args[0]}"`)
    } catch (exception) {
      record(exception)
      throw exception
    }
  }
  state.standIns.set(exit, exit)
  return Object.defineProperty(exit, STANDS_FOR, { value: realOne })
}

/** Makes `process.exit` throw while a check is open or the guard watches. */
export function trapExit(): Undo {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- The stand-in calls it on `process`.
  const current = nodeProcess?.exit
  if (!nodeProcess || typeof current !== 'function') return NOTHING_TO_UNDO
  if (!state.standIns.has(current)) state.standIns.set(current, standInFor(current))
  const standIn = state.standIns.get(current)
  return standIn === current
    ? NOTHING_TO_UNDO
    : patch('process.exit', nodeProcess, 'exit', { value: standIn })
}

export function beginTrappingExit(): void {
  state.undoForChecks = trapExit()
}

export function endTrappingExit(): void {
  state.undoForChecks()
}

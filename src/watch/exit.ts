import { Object } from '../core/base/intrinsics'
import { nodeProcess } from '../core/base/node'
import { NOTHING_TO_UNDO, patch, type Undo } from '../core/base/patch'
import { shared } from '../core/base/shared'
import { isMock, read, readString, sourceOf } from '../core/base/values'
import { dispatch } from './dispatch'
import { hasSubscribers } from './subscribers'
import { originOfThrown } from './work/tracker'

type Exit = (this: unknown, code?: string | number | null) => never

// This matches the source of Node's `exit`, of Jest's wrapper around it, and of Bun's.
// The source of a proxy, such as node:test's mock, has no name.
const ENDS_THE_PROCESS = /\.reallyExit\(|\brealExit\(|^function exit\(\) \{\s*\[native code\]/
// These are Vitest's words, so that one test can name this exception in both runners.
const UNEXPECTED = 'process.exit unexpectedly called with'
// Vitest's vm pools give all files one `process`, where each finds the stand-in of the one before.
const STANDS_FOR = Symbol.for('expect-no-throw.standsFor')

/** The stand-in for each `process.exit` that was seen, or that very function if it needs none. */
const standIns = shared('exit', () => new WeakMap<Exit, Exit>())

function standInFor(found: Exit): Exit {
  const realOne = (Object.getOwnPropertyDescriptor(found, STANDS_FOR)?.value as Exit | undefined) ?? found
  const source = sourceOf(realOne)
  const throwsByItself = source.includes(`throw new Error(\`${UNEXPECTED}`)
  const endsTheProcess = readString(realOne, 'name') === 'exit' && ENDS_THE_PROCESS.test(source)
  if (isMock(found) || read(found, 'mock') || !(throwsByItself || endsTheProcess)) return found

  const exit: Exit = (...args) => {
    if (!hasSubscribers()) return realOne.apply(nodeProcess, args)
    const exitCode = (args[0] === undefined ? nodeProcess?.exitCode : args[0]) ?? 0
    try {
      if (throwsByItself) realOne.apply(nodeProcess, args)
      throw new Error(`${UNEXPECTED} "${exitCode}"`)
    } catch (exception) {
      // The call itself is emitted, so that swallowing its exception hides nothing.
      dispatch({
        exception,
        route: 'exit',
        exitCode,
        source: 'process.exit',
        origin: originOfThrown(exception),
      })
      throw exception
    }
  }
  standIns.set(exit, exit)
  return Object.defineProperty(exit, STANDS_FOR, { value: realOne })
}

/** Makes `process.exit` throw while a check is open or the guard watches. */
export function watchExit(): Undo {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- The stand-in calls it on `process`.
  const current = nodeProcess?.exit
  if (!nodeProcess || typeof current !== 'function') return NOTHING_TO_UNDO
  if (!standIns.has(current)) standIns.set(current, standInFor(current))
  const standIn = standIns.get(current)
  return standIn === current
    ? NOTHING_TO_UNDO
    : patch('process.exit', nodeProcess, 'exit', { value: standIn })
}

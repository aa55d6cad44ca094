// Follows an exception down the stack, from the pause at its throw to the first function that it cannot pass.
import { type Frame, isUserCode } from '../../core/base/frames'
import { Math } from '../../core/base/intrinsics'
import type { Sighting, Trace } from '../sighting'
import { type Pause, sourceOfScript } from './session'
import { isAsyncFunction, isInTryCatch } from './try-catch'

/** The functions of the language that turn an exception into a rejection. `reject` from a constructor has no name. */
const REJECTS = /^(?:|reject|Promise|try)$/

/** What the function of a frame does with an exception from the place where it stands. */
type Effect = 'catches' | 'rejects' | 'passes'

// The text of a script never changes, and a program throws at few places.
const effects = new Map<string, Effect>()

/** The offset at which the function of a frame begins. A runner may have shifted the numbers of all lines. */
function startOfFunction(source: string, site: NodeJS.CallSite): number {
  const linesUp = Number(site.getLineNumber()) - Number(site.getEnclosingLineNumber())
  const column = Number(site.getEnclosingColumnNumber())
  if (linesUp === 0) return Math.max(0, site.getPosition() - Number(site.getColumnNumber()) + column)
  let lineBreak = site.getPosition()
  for (let line = 0; line <= linesUp && lineBreak > 0; line++)
    lineBreak = source.lastIndexOf('\n', lineBreak - 1)
  return Math.max(0, lineBreak + column)
}

function effectOf({ name, location, site }: Frame, { callFrames, reason }: Pause): Effect {
  if (!location) return reason === 'promiseRejection' && REJECTS.test(name) ? 'rejects' : 'passes'
  const { scriptId } =
    callFrames
      .map(frame => frame.location)
      .find(({ lineNumber, columnNumber = 0 }) =>
        location.endsWith(`:${lineNumber + 1}:${columnNumber + 1}`),
      ) ?? {}
  if (!site || !scriptId) return 'passes'

  const key = `${scriptId} ${site.getPosition()}`
  const known = effects.get(key)
  if (known) return known
  const script = sourceOfScript(scriptId)
  const start = startOfFunction(script, site)
  const source = script.slice(start)
  const effect = isInTryCatch(source, site.getPosition() - start)
    ? 'catches'
    : isAsyncFunction(source)
      ? 'rejects'
      : 'passes'
  effects.set(key, effect)
  return effect
}

/** Whether the exception of a pause gets to user code as the stack unwinds. rejections.ts follows it from a promise on. */
export function followThrow(pause: Pause, frames: Frame[]): Pick<Sighting, 'reachedBy' | 'staysInLibrary'> {
  const onStack = frames.filter(frame => !frame.isAwaiting)
  const provoker = onStack.find(({ location, file }) => location && !file.startsWith('node:'))
  // User code that calls `reject` has the exception in its hands.
  if (isUserCode(onStack.find(({ location }) => location))) return { reachedBy: 'throw' }
  for (const frame of onStack) {
    if (isUserCode(frame)) return { reachedBy: 'throw' }
    const effect = effectOf(frame, pause)
    if (effect === 'rejects') break
    if (effect === 'catches')
      return { staysInLibrary: frame.file === provoker?.file || frame.file.startsWith('node:') }
  }
  return {}
}

/** Without the promises followed, a frame of user code is enough once an exception has become a rejection. */
export function traceThrow(pause: Pause, frames: Frame[]): Trace {
  const onStack = frames.filter(frame => !frame.isAwaiting)
  const index = onStack.findIndex(frame => effectOf(frame, pause) !== 'passes')
  const last = onStack[index]
  if (!last || effectOf(last, pause) === 'rejects') return { mayReachUserCode: frames.some(isUserCode) }
  return {
    mayReachUserCode: onStack.slice(0, index + 1).some(isUserCode),
    catchingFile: isUserCode(last) ? last.file : undefined,
  }
}

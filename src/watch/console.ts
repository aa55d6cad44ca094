// Frameworks tell of an exception that they swallow by handing it to `console.error`.
import { callSite, creatorsOf } from '../core/base/call-site'
import { isInThisPackage, isUserCode, pathOf } from '../core/base/frames'
import { type Undo, wrapCalls } from '../core/base/patch'
import { wrapStackFormatting } from '../core/base/stack-hook'
import { attempt, isMock, read } from '../core/base/values'
import { dispatch } from './dispatch'
import { isFrameOf } from './libraries'
import { errorsIn } from './logged-errors'
import type { SourceName } from './sighting'
import { subscribers } from './subscribers'
import { currentOrigin } from './work/tracker'

const MAX_FRAMES = 24

export const isConsoleMocked = (): boolean => isMock(read(read(globalThis, 'console'), 'error'))

export function emitLogged(exception: unknown, source: SourceName, isLoggedByUserCode = false): void {
  dispatch({
    exception,
    route: 'logged',
    source,
    origin: currentOrigin(),
    isLoggedByUserCode,
    isConsoleMocked: isConsoleMocked(),
  })
}

function look(args: unknown[]): void {
  // Text is no exception.
  const errors = errorsIn(args)
  if (errors.length === 0) return
  const caller = creatorsOf(callSite(MAX_FRAMES)).find(
    frame => !frame.file.startsWith('node:') && !isFrameOf('spy', frame),
  )
  if (caller && isFrameOf('runner', caller)) return
  for (const error of errors) emitLogged(error, 'console', isUserCode(caller))
}

/** A runner shows the line that has logged, which it reads from a stack. That must not be our wrapper's. */
function withoutOurFrames<Result>(run: () => Result): Result {
  const undo = wrapStackFormatting((format, [error, sites]) =>
    format(
      error,
      (sites as NodeJS.CallSite[]).filter(site => !isInThisPackage(pathOf(site.getFileName() ?? ''))),
    ),
  )
  try {
    return run()
  } finally {
    undo()
  }
}

/** Emits each Error that is handed to `console.error`, or to the mock that stands there now. */
export function watchConsole(): Undo {
  let isOn = true
  const undo = wrapCalls('console.error', globalThis.console, 'error', (log, args) => {
    // A spy that was set later keeps this wrapper after its undo.
    const isWanted = [subscribers.guard, ...subscribers.checks].some(one => one?.countsLogged)
    if (isOn && isWanted) attempt(() => look(args))
    return withoutOurFrames(() => log(...args))
  })
  return () => {
    isOn = false
    undo()
  }
}

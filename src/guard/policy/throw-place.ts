// Where an exception was thrown, in a form that stays the same with every compiler and under coverage.
// An allowance matches it as one more line of the stack.
import { isInDependency, locationOf, userFrames } from '../../core/base/frames'

// A name that V8 has only inferred from the code around, or that a compiler has made up, may change.
const DECLARED_NAME = /^(?:[gs]et |(?:.*\bexports|[A-Z][\w$]*(?:\.prototype)?)\.)?(?!_callee|__)([\w$#]+)$/

/** Such as `thrown in load (api.js)`. Nothing if the stack shows no user code. */
export function throwPlace(
  exception: unknown,
  functionName: string | undefined,
  testFile: string,
): string | undefined {
  const location =
    userFrames(exception)
      .map(locationOf)
      .find(one => !isInDependency(one)) ?? ''
  const [, file, line] = /([^\\/]+):(\d+):\d+$/.exec(location) ?? []
  if (!file) return undefined
  const [, name] = DECLARED_NAME.exec(functionName ?? '') ?? []
  if (name) return `thrown in ${name} (${file})`
  // Pasting moves the lines of the test file, and a browser knows only the lines of the transformed code.
  const hasStableLine = !testFile.endsWith(file) && !/^https?:/.test(location)
  return `thrown in a function (${hasStableLine ? `${file}:${line}` : file})`
}

// Where an exception was thrown, in a form that stays the same with every compiler and under coverage.
// An allowance matches it as one more line of the stack.
import { framesInStack, isInDependency, shownFrames } from '../../core/base/frames'
import { relativePath } from '../../core/base/paths'

// A name that V8 has only inferred from the code around, or that a compiler has made up, may change.
const DECLARED_NAME = /^(?:[gs]et |(?:.*\bexports|[A-Z][\w$]*(?:\.prototype)?)\.)?(?!_callee|__)([\w$#]+)$/

export interface ThrowPlace {
  /** The path from the project's root. */
  file: string
  functionName: string | undefined
  /** It is there only for a function without a name, and only if it is stable. */
  line: string | undefined
  /** A browser does not know it. */
  lineInSource: string | undefined
  /** With its line and column. It tells the places of one run apart. */
  location: string
}

/** Nothing if the stack shows no user code. */
export function throwPlace(
  exception: unknown,
  functionName: string | undefined,
  { root, path: testFile }: { root: string; path: string },
): ThrowPlace | undefined {
  const { location = '' } = shownFrames(exception).find(({ file }) => !isInDependency(file)) ?? {}
  const [, path, line] = /^(.+):(\d+):\d+$/.exec(location) ?? []
  if (!path) return undefined
  const file = relativePath(root, path)
  const [, name] = DECLARED_NAME.exec(functionName ?? '') ?? []
  // Pasting moves the lines of the test file, and a browser knows only the lines of the transformed code.
  const lineInSource = /^https?:/.test(path) ? undefined : line
  const isStable = !name && !testFile.endsWith(baseNameOf(file))
  return { file, functionName: name, line: isStable ? lineInSource : undefined, lineInSource, location }
}

const baseNameOf = (file: string): string => file.replace(/^.*\//, '')

/** Such as `load (src/api.js:12)`. */
export const functionText = (functionName: string | undefined, file: string, line?: string): string =>
  `${functionName ?? 'a function'} (${file}${line ? `:${line}` : ''})`

const wordsFor = ({ functionName, line }: ThrowPlace, file: string): string =>
  `thrown in ${functionText(functionName, file, line)}`

/** Such as `thrown in load (src/api.js)`. A file in the root gets `./`, to tell it from a bare name. */
export const placeText = (place: ThrowPlace): string =>
  wordsFor(place, place.file.includes('/') ? place.file : `./${place.file}`)

/** All that an allowance may match. One that has the file's bare name holds in any folder. */
export const placeTexts = (place: ThrowPlace): string[] => [
  placeText(place),
  wordsFor(place, baseNameOf(place.file)),
]

/**
 * The path from `root` of the file whose code has made an error, be that user code or a library. Nothing if a
 * built-in function has, as `toISOString` does for an invalid date.
 */
export function fileThatMade(exception: unknown, root: string): string | undefined {
  const [top] = framesInStack(exception)
  return top?.location ? relativePath(root, top.file) : undefined
}

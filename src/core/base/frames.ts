import { attempt, readString } from './values'

/** A frame of a stack, whether it was read from the text of an error or from V8 itself. */
export interface Frame {
  name: string
  file: string
  /** Its `path:line:column`. A built-in function has none. */
  location: string | undefined
  /** Whether it is a getter by which a transformed module hands out an export. */
  isExportGetter: boolean
  /** Whether it is a function that waits at an `await`, and is not on the stack itself. */
  isAwaiting: boolean
  /** V8's own object, if the frame was read from there. */
  site?: NodeJS.CallSite
}

/** A frame in the text of a stack that has a location, so that a verdict can show it. */
export type PrintedFrame = Frame & { location: string; text: string }

const FRAME = /^\s+at |^[^\s@]*@.*:\d+:\d+$/
const NOISE =
  /\bnode:|expect-no-throw[\\/]dist[\\/]|[\\/]node_modules[\\/](?:jest-[\w-]+|@jest|expect|vitest|@vitest|chai|tinypool|p-limit|vite-node|\.vite|jsdom|@?happy-dom)[\\/]/
const MAX_FRAME_LENGTH = 1000
const MAX_FRAMES_LENGTH = 6000
const MAX_STACK_LENGTH = 30_000

/** The lines of an error's stack after its message, which may be huge or quote another stack. */
function stackLinesOf(error: unknown): string[] {
  const stack = readString(error, 'stack') ?? ''
  const message = readString(error, 'message') ?? ''
  const messageAt = stack.slice(0, 500 + message.length).indexOf(`: ${message}`)
  const rest = message === '' || messageAt === -1 ? stack : stack.slice(messageAt + 2 + message.length)
  return rest
    .slice(-MAX_STACK_LENGTH)
    .split('\n')
    .filter(line => line.length < MAX_FRAME_LENGTH)
}

export function pathOf(location: string): string {
  // In a browser, Vite adds a query to the URL of a module.
  if (/^https?:/.test(location)) return location.replace(/\?[^/]*?(?=(?::\d+){2}$|$)/, '')
  if (!location.startsWith('file://')) return location
  // A URL with a host stands for a UNC path, which keeps its two slashes.
  const path = location.replace(/^file:(?:\/\/\/(?=[A-Za-z]:)|\/\/(?=\/))?/, '')
  return attempt(() => decodeURIComponent(path)) ?? path
}

/** The index of the parenthesis that the last character of `text` closes. */
function openingOfLast(text: string): number {
  for (let index = text.length - 1, depth = 0; index > 0; index--) {
    if (text[index] === ')') depth++
    if (text[index] === '(' && --depth === 0) return text[index - 1] === ' ' ? index : -1
  }
  return -1
}

// Both a name and a path may hold parentheses. Only a frame that ends in one has a function's name.
function partsOf(frame: string): { name: string; location: string } {
  const [, text] = /^\s+at (?:async )?(.*)$/.exec(frame) ?? []
  if (text === undefined) {
    const [, name = '', location = frame] = /^([^\s@]*)@(.*)$/.exec(frame) ?? []
    return { name, location: pathOf(location) }
  }
  if (!text.endsWith(')') || !text.includes(' (')) return { name: '', location: pathOf(text) }
  const balanced = openingOfLast(text)
  const opening = balanced === -1 ? text.indexOf(' (') + 1 : balanced
  return { name: text.slice(0, opening - 1), location: pathOf(text.slice(opening + 1, -1)) }
}

function toFrame(text: string): Frame & { text: string } {
  const { name, location } = partsOf(text)
  const [, file] = /^(.*):\d+:\d+$/.exec(location) ?? []
  return {
    text,
    // The text has the receiver's type before the name, and perhaps an alias after it.
    name: name.replace(/ \[as .*|^.*\.(?=[^ ]*(?: \[as .*)?$)/g, ''),
    file: file ?? '',
    location: file && location,
    isAwaiting: /^\s+at async /.test(text),
    isExportGetter: /^Module\.get\b/.test(name),
  }
}

/** The frames in the text of an error's stack, which a source map may have changed. */
export const framesInStack = (error: unknown): Frame[] =>
  stackLinesOf(error)
    .filter(line => FRAME.test(line))
    .map(toFrame)

/** Those of them that have a location. */
export const framesOf = (error: unknown): PrintedFrame[] =>
  framesInStack(error).filter((frame): frame is PrintedFrame => Boolean(frame.location))

/** The `path:line` of a location. */
export const lineOf = (location: string): string => location.replace(/:\d+$/, '')

// A linked or renamed copy of this package is not where NOISE expects it. The stack is read on first
// use, because runners load source maps to format one.
const loadedAt = new Error()
let folder: string | undefined

/** The folder of this package's files, or '' if the stack does not tell. */
export const packageFolder = (): string =>
  (folder ??=
    /^.*[\\/](?=no-throw[\w-]*\.[cm]js|base[\\/]frames\.ts)/.exec(framesOf(loadedAt)[0]?.file ?? '')?.[0] ??
    '')

// Vite serves one folder to a browser both with and without this prefix.
const withoutFsPrefix = (path: string): string => path.replace('/@fs/', '/')

/** Whether a path, or a location, is in this package. */
export const isInThisPackage = (path: string): boolean =>
  packageFolder() !== '' && withoutFsPrefix(path).startsWith(withoutFsPrefix(packageFolder()))

/** For a browser, Vitest bundles the dependencies into its cache, which may be outside `node_modules`. */
export const isInDependency = (path: string): boolean =>
  /[\\/]node_modules[\\/]|\/vitest\/[\da-f]+\/deps\//.test(path)

/** Any file outside `node_modules`, Node's internals and this package. Code that `eval` made has no file. */
export const isUserCode = (frame: Pick<Frame, 'file'> | undefined): boolean =>
  frame !== undefined &&
  /^(?:[\\/]|[A-Za-z]:|https?:)/.test(frame.file) &&
  !isInDependency(frame.file) &&
  !isInThisPackage(frame.file)

/** A verdict shows the frames of user code and of libraries, but none of this package, the runner, its DOM or Node. */
export const isShown = ({ file }: Frame): boolean => !NOISE.test(file) && !isInThisPackage(file)

export const shownFrames = (error: unknown): PrintedFrame[] => framesOf(error).filter(isShown)

/** Puts a label where the function's name goes, the only place where every runner prints it. */
export function labelFrame(frame: PrintedFrame, label: string): PrintedFrame {
  const { name, location } = partsOf(frame.text)
  const isOfV8 = /^\s+at /.test(frame.text)
  return {
    ...frame,
    text: isOfV8 ? `    at [${label}]${name && ` ${name}`} (${location})` : `[${label}] ${frame.text}`,
  }
}

/** Gives one of our own errors this stack. */
export function withFrames<E extends Error>(error: E, frames: PrintedFrame[]): E {
  let length = 0
  const kept = frames.map(({ text }) => text).filter(text => (length += text.length + 1) <= MAX_FRAMES_LENGTH)
  error.stack = [`${error.name}: ${error.message}`, ...kept].join('\n')
  return error
}

import { attempt, readString, textOf } from './values'

const FRAME = /^\s+at .*:\d+:\d+\)?$|^[^\s@]*@.*:\d+:\d+$/
const NOISE =
  /\bnode:|expect-no-throw[\\/]dist[\\/]|[\\/]node_modules[\\/](?:jest-[\w-]+|@jest|expect|vitest|@vitest|chai|tinypool|p-limit|vite-node|\.vite|jsdom|@?happy-dom)[\\/]/
const MAX_FRAME_LENGTH = 1000
const MAX_STACK_LENGTH = 30_000

/** The lines of an error's stack after its message, which may be huge or quote another stack. */
export function stackLinesOf(error: unknown): string[] {
  const stack = readString(error, 'stack') ?? ''
  const message = readString(error, 'message') ?? ''
  const messageAt = stack.slice(0, 500 + message.length).indexOf(`: ${message}`)
  const rest = message === '' || messageAt === -1 ? stack : stack.slice(messageAt + 2 + message.length)
  return rest
    .slice(-MAX_STACK_LENGTH)
    .split('\n')
    .filter(line => line.length < MAX_FRAME_LENGTH)
}

/** The frames of an error that have a location. */
export const framesOf = (error: unknown): string[] => stackLinesOf(error).filter(line => FRAME.test(line))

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
export function partsOf(frame: string): { name: string; location: string } {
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

/** The `path:line:column` of a frame. */
export const locationOf = (frame: string): string => partsOf(frame).location

/** The `path:line` of a location. */
export const lineOf = (location: string): string => location.replace(/:\d+$/, '')

/** Exceptions with the same signature come from one line and say the same, as when a framework renders twice. */
export function signatureOf(exception: unknown): string {
  const [top] = framesOf(exception)
  return `${top && lineOf(locationOf(top))} ${readString(exception, 'message') ?? textOf(exception)}`
}

// A linked or renamed copy of this package is not where NOISE expects it. The stack is read on first
// use, because runners load source maps to format one.
const loadedAt = new Error()
let folder: string | undefined

/** The folder of this package's files, or '' if the stack does not tell. */
export const packageFolder = (): string =>
  (folder ??=
    /^.*[\\/](?=no-throw[\w-]*\.[cm]js|base[\\/]frames\.ts)/.exec(
      locationOf(framesOf(loadedAt)[0] ?? ''),
    )?.[0] ?? '')

// Vite serves one folder to a browser both with and without this prefix.
const withoutFsPrefix = (path: string): string => path.replace('/@fs/', '/')

/** Whether a path, or a location, is in this package. */
export const isInThisPackage = (path: string): boolean =>
  packageFolder() !== '' && withoutFsPrefix(path).startsWith(withoutFsPrefix(packageFolder()))

/** For a browser, Vitest bundles the dependencies into its cache, which may be outside `node_modules`. */
export const isInDependency = (path: string): boolean =>
  /[\\/]node_modules[\\/]|\/vitest\/[\da-f]+\/deps\//.test(path)

/** Whether a frame belongs neither to this package, nor to the runner and its DOM, nor to Node. */
export function isUserFrame(frame: string): boolean {
  const location = locationOf(frame)
  return !NOISE.test(location) && !isInThisPackage(location)
}

export const userFrames = (error: unknown): string[] => framesOf(error).filter(isUserFrame)

/** Puts a label where the function's name goes, the only place where every runner prints it. */
export function labelFrame(frame: string, label: string): string {
  if (!/^\s+at /.test(frame)) return `[${label}] ${frame}`
  const { name, location } = partsOf(frame)
  return `    at [${label}]${name && ` ${name}`} (${location})`
}

import { readString } from './values'

const FRAME = /^\s+at .*:\d+:\d+\)?$|^[^\s@]*@.*:\d+:\d+$/
const NOISE =
  /\bnode:|expect-no-throw[\\/]dist[\\/]|[\\/]node_modules[\\/](?:jest-[\w-]+|@jest|expect|vitest|@vitest|chai|tinypool|p-limit|vite-node|\.vite)[\\/]/
const MAX_FRAME_LENGTH = 1000
const MAX_STACK_LENGTH = 30_000

/** A stack recorded at the call of a check, where the test's line can still be seen. */
export type CallSite = Error

/** Reads the frames of an error, skipping its message: that may be huge, or quote another stack. */
function framesOf(error: unknown): string[] {
  const stack = readString(error, 'stack') ?? ''
  const message = readString(error, 'message') ?? ''
  const messageAt = stack.slice(0, 500 + message.length).indexOf(`: ${message}`)
  const rest = message === '' || messageAt === -1 ? stack : stack.slice(messageAt + 2 + message.length)
  return rest
    .slice(-MAX_STACK_LENGTH)
    .split('\n')
    .filter(line => line.length < MAX_FRAME_LENGTH && FRAME.test(line))
}

export const locationOf = (frame: string): string =>
  frame.replace(/^\s+at (?:async )?(?:.*? \()?(?:file:\/\/)?|^[^\s@]*@|\)$/g, '')

let knownFolder: string | undefined

// A linked or renamed copy of this package is not where NOISE expects it.
function ownFolder(): string | undefined {
  const location = locationOf(framesOf(new Error())[0] ?? '')
  return /^.*[\\/](?=no-throw[\w-]*\.[cm]js|frames\.ts)/.exec(location)?.[0]
}

/** The frames of an error that belong neither to this package, nor to the runner, nor to Node. */
export function userFrames(error: unknown): string[] {
  const folder = (knownFolder ??= ownFolder())
  return framesOf(error).filter(frame => !NOISE.test(frame) && !(folder && frame.includes(folder)))
}

/** Puts a label where the function's name goes, the only place where every runner prints it. */
export function labelFrame(frame: string, label: string): string {
  if (!/^\s+at /.test(frame)) return `[${label}] ${frame}`
  const [, name = ''] = /^\s+at (?:async )?(.*?) \(/.exec(frame) ?? []
  return `    at [${label}]${name && ` ${name}`} (${locationOf(frame)})`
}

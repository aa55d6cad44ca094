// Separates what JavaScript itself raises at an operation from what code throws on purpose.
import { callSite, framesAt, NativeError } from '../../core/base/call-site'
import { type Frame, framesInStack, framesOf, isUserCode } from '../../core/base/frames'
import { classNameOf, prototypeOf, readData } from '../../core/base/values'
import { isFrameOf } from '../libraries'
import { isProbeByFrames, isProbeByWords } from './probes'

const MISSING_EXPORT = '[vitest] No "'
const CRASH_CLASS = /^(?:Type|Reference)Error\b/
const FRAMES_TO_THROWER = 24
const FRAMES_OF_BUILT_IN = 16

/** The frames below the inspector's call of its listener. */
function belowInspector(frames: Frame[]): Frame[] {
  const isOfInspector = ({ file }: Frame): boolean => file.startsWith('node:inspector')
  const start = frames.findIndex(isOfInspector)
  const end = frames.findIndex((frame, index) => index > start && !isOfInspector(frame))
  return start === -1 || end === -1 ? [] : frames.slice(end)
}

/** The frame that is throwing, and some `depth` of its callers. Call it during the pause. */
export const throwingFrames = (depth: number): Frame[] =>
  belowInspector(framesAt(callSite(FRAMES_TO_THROWER + depth)))

/** Whether user code reads an export that a mock lacks. A getter that passes an export on is no such code. */
export function readsMissingExport(description: string, frames: Frame[]): boolean {
  const refusal = description.startsWith(`Error: ${MISSING_EXPORT}`)
    ? frames.findIndex(frame => isFrameOf('mockedModule', frame))
    : -1
  // The error's own stack has one more frame on top, in which Vitest makes it.
  const reader = refusal === 0 || refusal === 1 ? frames[refusal + 1] : undefined
  return isUserCode(reader) && !reader?.isExportGetter
}

/** Whether it is a TypeError or a ReferenceError, and none that a probe is known by. */
export const hasClassOfCrash = (description: string, code?: unknown): boolean =>
  CRASH_CLASS.test(description) && !isProbeByWords(description, code)

/** A quick first look, which spares most exceptions the work of reading their frames. */
export const mayBeCrash = (description: string, code?: unknown): boolean =>
  description.includes(MISSING_EXPORT) || hasClassOfCrash(description, code)

/** The prototypes of the classes that no crash has. A program may catch very many, so each is looked up once. */
const otherClasses = new WeakSet<object>()

/** The same first look, at an exception itself. */
export function looksLikeCrash(exception: object): boolean {
  const prototype = prototypeOf(exception) as object
  if (otherClasses.has(prototype)) {
    const message = readData(exception, 'message')
    return typeof message === 'string' && message.includes(MISSING_EXPORT)
  }
  const name = classNameOf(exception)
  if (name && !CRASH_CLASS.test(name)) otherClasses.add(prototype)
  return mayBeCrash(descriptionOf(exception), readData(exception, 'code'))
}

/** Its class and its message, as far as they can be had without running a getter. */
export function descriptionOf(exception: unknown): string {
  // Node's errors have a getter for their class.
  const name = classNameOf(exception) || readData(exception, 'name')
  const message = readData(exception, 'message')
  return `${typeof name === 'string' ? name : ''}: ${typeof message === 'string' ? message : ''}`
}

/** Whether a frame is in a function of the language, which has no location, of Node or of a DOM. */
const isBuiltIn = (frame: Frame): boolean =>
  frame.location === undefined || frame.file.startsWith('node:') || isFrameOf('dom', frame)

/** The frame of user code in which the error was raised, or which has called the built-in that raised it. */
export function crashingFrame(description: string, frames: Frame[]): Frame | undefined {
  // A spy hands a `new` on to its implementation, which may be an arrow function.
  const passesOn = (frame: Frame): boolean =>
    description.endsWith(' is not a constructor') && isFrameOf('spy', frame)
  const index = frames.findIndex(frame => !isBuiltIn(frame) && !passesOn(frame))
  const frame = frames[index]
  // Code that merely awaits a built-in has not given it anything.
  if (!isUserCode(frame) || frame?.isAwaiting) return undefined
  return isProbeByFrames(description, frames.slice(0, index)) ? undefined : frame
}

/**
 * Whether a crash would have frames in its stack now, which the program can prevent by a limit or a formatter. If
 * so, an error without any was made while no code of the program was running, as when `fetch` refuses a request.
 */
export const crashesHaveFrames = (): boolean => framesInStack(new NativeError()).length > 0

/**
 * A crash is made at the very place that throws it. What `throw` or `reject` hands over was made elsewhere, and so
 * was an error of user code that a function of Node throws. Call it during the pause, whose frames these are.
 */
export function wasMadeAt(error: unknown, frame: Frame, throwing: Frame[]): boolean {
  const made = framesOf(error)
  const [top] = made
  if (!top) return !crashesHaveFrames()
  if (isUserCode(top) !== isUserCode(throwing.find(({ location }) => location))) return false
  const madeAt = made.find(isUserCode)?.location
  if (madeAt === frame.location) return true
  // The error's stack has been through the runner's source maps, so this one has to be as well.
  const here = framesInStack(callSite(FRAMES_TO_THROWER + FRAMES_OF_BUILT_IN))
  return madeAt === belowInspector(here).find(isUserCode)?.location
}

// Separates what JavaScript itself raises at an operation from what code throws on purpose.
import { callSite } from '../../core/base/call-site'
import { framesOf, isInDependency, isInThisPackage, locationOf } from '../../core/base/frames'
import { type RawFrame, rawFramesOf } from '../../core/base/raw-frames'
import { classNameOf, readData } from '../../core/base/values'
import { isFrameOf } from '../libraries'

// These are V8's messages for a crash. A native addon leaves no frame, so only the message separates its errors from these.
const CRASH = new RegExp(
  `^(?:${[
    "ReferenceError: (?:.* is not defined(?:$|\\n)|Cannot access |Must call super |Super constructor |Unsupported reference to 'super')",
    'TypeError: .* is not (?:a function|a constructor|(?:async )?iterable|an? (?:iterator )?object|callable)',
    "TypeError: Cannot (?:read|set|write|assign to|add|delete|destructure|define class|access|initialize|mix|use 'in'|convert|create property|perform)",
    'TypeError: (?:Assignment to constant|Class constructor|Class extends|Derived constructors|Super constructor|Right-hand side|Receiver must|Private method|BigInts have no|Spread syntax requires|Found non-callable|Result of the Symbol)',
    "TypeError: '.*' (?:was defined without a|on proxy: trap returned falsish)",
  ].join('|')})`,
)
// What a built-in function says when it is given `undefined` or `null`, as by an incomplete mock. Its other
// refusals, such as those of JSON.stringify and URL, are how programs probe.
const MISSING_ARGUMENT =
  /^TypeError: (?:Cannot convert undefined or null to object|(?:undefined|(?:object )?null) is not (?:a function|(?:async )?iterable)|\S+ called on null or undefined)/
const MISSING_EXPORT = '[vitest] No "'
const FRAMES_TO_THROWER = 24

/** The frames below the inspector's call of its listener. */
function belowInspector<Frame>(frames: Frame[], placeOf: (frame: Frame) => string): Frame[] {
  const start = frames.findIndex(frame => placeOf(frame).startsWith('node:inspector'))
  const end = frames.findIndex(
    (frame, index) => index > start && !placeOf(frame).startsWith('node:inspector'),
  )
  return start === -1 || end === -1 ? [] : frames.slice(end)
}

/** The frame that is throwing, and some `depth` of its callers. Call it during the pause. */
export const throwingFrames = (depth: number): RawFrame[] =>
  belowInspector(rawFramesOf(callSite(FRAMES_TO_THROWER + depth)), ({ file }) => file)

/** Any file outside `node_modules`, Node's internals and this package. Code that `eval` made has no file. */
export const isUserCode = (frame: Pick<RawFrame, 'file'> | undefined): boolean =>
  frame !== undefined &&
  /^(?:[\\/]|[A-Za-z]:|https?:)/.test(frame.file) &&
  !isInDependency(frame.file) &&
  !isInThisPackage(frame.file)

/** Whether user code reads an export that a mock lacks. A getter that passes an export on is no such code. */
export function readsMissingExport(description: string, frames: RawFrame[]): boolean {
  const refusal = description.startsWith(`Error: ${MISSING_EXPORT}`)
    ? frames.findIndex(frame => isFrameOf('mockedModule', frame))
    : -1
  // The error's own stack has one more frame on top, in which Vitest makes it.
  const reader = refusal === 0 || refusal === 1 ? frames[refusal + 1] : undefined
  return isUserCode(reader) && !reader?.isExportGetter
}

/** A quick first look, which spares most exceptions the work of reading their frames. */
export const mayBeCrash = (description: string): boolean =>
  CRASH.test(description) || MISSING_ARGUMENT.test(description) || description.includes(MISSING_EXPORT)

/** Its class and its message, as far as they can be had without running a getter. */
export function descriptionOf(exception: unknown, className = classNameOf(exception)): string {
  const message = readData(exception, 'message')
  return `${className}: ${typeof message === 'string' ? message : ''}`
}

/** The frame of user code that has crashed, if the exception reads like a crash there. */
export function crashingFrame(description: string, frames: RawFrame[]): RawFrame | undefined {
  // A built-in function has no location.
  const frame = frames.find(({ location }) => location)
  const wording = frame === frames[0] ? CRASH : MISSING_ARGUMENT
  return isUserCode(frame) && wording.test(description) ? frame : undefined
}

/** A crash is made at the very place that throws it. What `throw` or `reject` hands over was made elsewhere. */
export function wasMadeAt(error: unknown, frame: RawFrame): boolean {
  const [madeAt] = framesOf(error).map(locationOf)
  if (madeAt === undefined || madeAt === frame.location) return true
  return madeAt === belowInspector(framesOf(callSite(FRAMES_TO_THROWER)).map(locationOf), place => place)[0]
}

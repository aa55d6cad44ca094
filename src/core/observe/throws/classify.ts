// What an exception is, whether the debugger or instrumented code has seen it.
import type { RawFrame } from '../../base/raw-frames'
import { readString } from '../../base/values'
import { hasFrameOf } from '../libraries'
import { crashingFrame, isUserCode, readsMissingExport } from './crash'
import { isEarlyLook } from './polls'

/** An exception that was seen before anything caught it. */
export interface Throw {
  exception: unknown
  kind: 'crash' | 'inUserCode' | 'elsewhere'
  /** The kind of library that called the code in the knowledge that it may crash. */
  expectedBy?: 'probe' | 'poller' | undefined
}

export interface Evidence {
  exception: unknown
  className: string
  /** The frame that threw, and at least its caller. */
  thrownAt: RawFrame[]
  /** The stack of the running code. */
  running: RawFrame[]
  /** Whether JavaScript raised it at this frame, as opposed to code that makes or passes on an error. */
  wasRaisedAt(frame: RawFrame): boolean
}

export function classify(evidence: Evidence): Throw {
  const { exception, className, thrownAt, running } = evidence
  const description = `${className}: ${readString(exception, 'message') ?? ''}`
  const expectedBy = hasFrameOf('probe', running) ? 'probe' : undefined
  if (readsMissingExport(description, thrownAt)) return { exception, kind: 'crash', expectedBy }

  const crashedAt = crashingFrame(description, thrownAt)
  if (crashedAt && evidence.wasRaisedAt(crashedAt))
    return {
      exception,
      kind: 'crash',
      expectedBy: expectedBy ?? (isEarlyLook(running) ? 'poller' : undefined),
    }

  // If a built-in function has refused, its caller is the code that counts.
  const code = thrownAt.find(({ location }) => location)
  return { exception, kind: isUserCode(code) ? 'inUserCode' : 'elsewhere', expectedBy }
}

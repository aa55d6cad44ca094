// What an exception is, whether the debugger or instrumented code has seen it.
import { type Frame, isUserCode } from '../../core/base/frames'
import { hasFrameOf } from '../libraries'
import type { Sighting } from '../sighting'
import { crashingFrame, hasClassOfCrash, readsMissingExport } from './crash'
import { isInPolledCallback } from './polls'

export interface Evidence {
  /** The exception's class and message. */
  description: string
  code: unknown
  /** The frame that threw, and at least its caller. */
  thrownAt: Frame[]
  /** The stack of the running code. */
  running: Frame[]
  /** Whether JavaScript raised it at this frame, as opposed to code that makes or passes on an error. */
  wasRaisedAt(frame: Frame): boolean
}

export function classify(evidence: Evidence): Pick<Sighting, 'route' | 'expectedBy' | 'isTypo'> {
  const { description, code, thrownAt, running } = evidence
  const expectedBy = hasFrameOf('probe', running) ? 'probe' : undefined
  if (readsMissingExport(description, thrownAt)) return { route: 'crash', expectedBy, isTypo: true }

  const crashedAt = hasClassOfCrash(description, code) && crashingFrame(description, thrownAt)
  if (crashedAt && evidence.wasRaisedAt(crashedAt))
    return {
      route: 'crash',
      isTypo: description.startsWith('ReferenceError'),
      expectedBy: expectedBy ?? (isInPolledCallback(running) ? 'poller' : undefined),
    }

  // If a built-in function has refused, its caller is the code that counts.
  const thrower = thrownAt.find(({ location }) => location)
  return { route: isUserCode(thrower) ? 'thrownInUserCode' : 'thrownElsewhere', expectedBy }
}

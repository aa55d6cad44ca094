// Which of the exceptions that were caught during a red test are worth showing on its error. This decides nothing.
import { framesInStack } from '../../core/base/frames'
import { relativePath } from '../../core/base/paths'
import { attempt, inheritsFrom } from '../../core/base/values'
import { isControlFlow } from '../../core/judge/control-flow'
import { passesThrough } from '../../core/judge/special-exceptions'
import { type Caught, caughtNote } from '../../core/verdict/caught-note'
import type { History, Recorded } from '../../watch/history'
import { hasFrameOf } from '../../watch/libraries'
import { repeatsOf, signatureOf, withoutRepeats } from '../../watch/repeats'
import type { Trace } from '../../watch/sighting'
import { reportedBy } from './duplicates'
import type { TestRecord } from './test-record'
import { functionText, type ThrowPlace } from './throw-place'

/** A test keeps this many sightings, and forgets the earliest. */
export const MAX_CAUGHT = 100

/** What the note needs to know of the test's file. */
export interface Places {
  root: string
  isMadeInTestFile: (exception: unknown) => boolean
  placeOf: (exception: unknown) => ThrowPlace | undefined
  historyOf: (exception: unknown) => History
}

const tracesOf = ({ history }: Recorded): Trace[] =>
  history.sightings.flatMap(({ trace }) => attempt(() => trace?.()) ?? [])

const hasReachedUserCode = (one: Recorded): boolean =>
  one.history.reachedBy !== undefined ||
  one.history.sightings.some(({ source, route }) => source === 'plugin' || route === 'logged') ||
  tracesOf(one).some(({ mayReachUserCode }) => mayReachUserCode)

/** Instrumented code takes no stack for what is no crash, so the exception's own is asked too. */
function isProbeOrPoll({ exception, history }: Recorded): boolean {
  const frames = framesInStack(exception)
  const isExpected = history.sightings.some(one => one.expectedBy === 'probe' || one.isPolled)
  return isExpected || hasFrameOf('probe', frames) || hasFrameOf('poller', frames)
}

function describe(one: Recorded, { root, placeOf }: Places): Caught {
  const { exception, history } = one
  const place = placeOf(exception)
  const file = tracesOf(one).findLast(({ catchingFile }) => catchingFile)?.catchingFile
  return {
    exception,
    thrownIn: place && functionText(place.functionName, place.file, place.lineInSource),
    caughtIn:
      history.sightings.findLast(({ caughtIn }) => caughtIn)?.caughtIn ?? (file && relativePath(root, file)),
  }
}

/** The note for a test that has ended with `testErrors`, if it has anything to say. */
export function noteOnCaught(
  record: TestRecord<unknown>,
  testErrors: unknown[],
  places: Places,
): string | undefined {
  const sightings = record.caught
    .filter(({ exception }) => inheritsFrom(exception, 'Error'))
    .map(one => ('history' in one ? one : places.historyOf(one.exception).add(one)))
  const kept = withoutRepeats(sightings, ({ history }) => history)
  const received = record.periodWhileRunning.assertions.flatMap(({ received }) =>
    typeof received === 'object' ? [received] : [],
  )
  const judged = kept.filter(({ history }) => history.judgedBy.size > 0)
  const shownElsewhere = [...record.findings, ...judged, ...received, ...reportedBy(testErrors, kept)]
  const repeats = new Set(repeatsOf<{ exception: unknown }>(shownElsewhere, kept, signatureOf))

  const isWorthShowing = (one: Recorded): boolean =>
    !repeats.has(one) &&
    !passesThrough(one.exception) &&
    !isControlFlow(one.exception, false) &&
    !places.isMadeInTestFile(one.exception) &&
    !isProbeOrPoll(one) &&
    hasReachedUserCode(one)
  return caughtNote(withoutRepeats(kept.filter(isWorthShowing), signatureOf), one => describe(one, places))
}

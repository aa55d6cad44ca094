// Each exception has one history. The sources add to it, and nothing is taken back.
import { ESCAPES, isEscape, isSeenInPassing, type Route, type Sighting } from './sighting'

/** A sighting in its history. */
export interface Recorded extends Sighting {
  history: History
  /** The checks that may have caused it. If they are nested, the innermost is last. */
  checks: object[]
  /** It occurred while several checks were pending, so it may belong to any of them. */
  ownerUnknown: boolean
}

/** What can become of an exception. Each row says more than those below it. */
const FATES: (readonly Route[])[] = [
  ESCAPES,
  ['exit'],
  ['logged'],
  ['crash'],
  ['thrownInUserCode'],
  ['thrownElsewhere'],
]

const isAlike = (one: Recorded, other: Recorded): boolean =>
  (['route', 'origin', 'expectedBy', 'isPolled', 'reachedBy', 'caughtIn'] as const).every(
    key => one[key] === other[key],
  ) &&
  one.checks.length === other.checks.length &&
  one.checks.every(check => other.checks.includes(check))

export class History {
  readonly sightings: Recorded[] = []
  /** The checks that have passed judgement on it, and the guard if a verdict of its shows it. */
  readonly judgedBy = new Set<object>()

  add(sighting: Sighting, checks: object[] = [], ownerUnknown = false): Recorded {
    const recorded = { ...sighting, history: this, checks, ownerUnknown }
    const last = this.sightings.at(-1)
    // A loop may throw one object without end, and each function that it leaves reports it again.
    if (!(last && isSeenInPassing(sighting) && isAlike(last, recorded))) this.sightings.push(recorded)
    return recorded
  }

  /** The sighting that says most about what became of the exception. Nothing if it is none of `check`'s doing. */
  fateIn(check: object): Recorded | undefined {
    const isCertain = (one: Recorded): boolean => isEscape(one) && one.checks.length > 0 && !one.ownerUnknown
    // An escape to another check settles whose the exception was until then, and who caught it.
    const settled = this.sightings.findLastIndex(one => isCertain(one) && !one.checks.includes(check))
    // A check inside this one has the say on what it has judged.
    const isLeftToInner = ({ checks, ownerUnknown }: Recorded): boolean =>
      !ownerUnknown && checks.slice(checks.indexOf(check) + 1).some(inner => this.judgedBy.has(inner))
    const own = this.sightings.filter(
      (one, index) =>
        one.checks.includes(check) &&
        (index > settled || isCertain(one)) &&
        !one.isCancelled?.() &&
        !isLeftToInner(one),
    )
    const candidates = own.some(one => !one.ownerUnknown) ? own.filter(one => !one.ownerUnknown) : own
    return FATES.flatMap(routes => candidates.filter(({ route }) => routes.includes(route)))[0]
  }

  /** How it first came into user code, if it ever did. */
  get reachedBy(): Sighting['reachedBy'] {
    return this.sightings.find(one => one.reachedBy)?.reachedBy
  }

  /** Whether a check, the window, a listener or the runner has got the exception, so that no `catch` hides it. */
  get wasPassedOn(): boolean {
    const isLeftUnhandled = (one: Recorded): boolean =>
      isEscape(one) &&
      one.checks.length === 0 &&
      !one.expectedBy &&
      !one.goesToRunningTest &&
      !one.isCancelled?.()
    return (
      this.judgedBy.size > 0 || this.sightings.some(one => one.route === 'window' || isLeftUnhandled(one))
    )
  }
}

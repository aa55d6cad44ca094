import type { Undo } from '../../core/base/patch'
import type { Sighting } from '../../watch/sighting'
import { type CaughtScope, type CheckSubscriber, subscribers } from '../../watch/subscribers'
import type { CheckOwner, TestOwner } from '../../watch/work/origin'

/** A sighting, as one check has got it. */
export interface Taken extends Sighting {
  /** It occurred while several checks were pending, so it may be another's. */
  ownerUnknown: boolean
}

/** On these routes an exception has not been seen to escape. In this order, each says more than the one before. */
const CAUGHT_ROUTES: unknown[] = ['thrownElsewhere', 'thrownInUserCode', 'crash', 'logged', 'exit']

export const wasCaught = ({ route }: Taken): boolean => CAUGHT_ROUTES.includes(route)

function weightOf(seen: Taken): number {
  const ofRoute = wasCaught(seen) ? CAUGHT_ROUTES.indexOf(seen.route) : CAUGHT_ROUTES.length
  return seen.ownerUnknown ? ofRoute : ofRoute + CAUGHT_ROUTES.length + 1
}

const isCertain = (seen: Taken): boolean => !wasCaught(seen) && !seen.ownerUnknown

/** What happens while a function runs, before anyone asks what it means. */
export class Observation implements CheckSubscriber {
  value: unknown
  functionEnded = false
  work: CheckOwner | undefined
  /** The background work that outlasted its limit. */
  unfinished: Error | undefined
  /** Resolves when there is no more to see. A sync check has none. */
  done: Promise<void> | undefined
  /** Removes the sources that it has installed for itself. */
  undo: Undo | undefined
  #seen: Taken[] = []

  constructor(
    readonly countsReported: boolean,
    readonly caughtScope: CaughtScope,
    readonly countsLogged: boolean,
    readonly test: TestOwner | undefined,
  ) {}

  take(sighting: Sighting, ownerUnknown: boolean): void {
    const seen = { ...sighting, ownerUnknown }
    this.#seen.push(seen)
    if (!isCertain(seen)) return
    // It has reached this check, which settles whose it is and who caught it.
    for (const other of subscribers.checks as Observation[])
      if (other !== this) other.withdraw(seen.exception)
  }

  /** The check's function has thrown `exception`, or rejected with it. */
  threw(exception: unknown): void {
    this.take({ exception, route: 'uncaughtException', source: 'check', origin: undefined }, false)
  }

  withdraw(exception: unknown): void {
    this.#seen = this.#seen.filter(seen => seen.exception !== exception || isCertain(seen))
  }

  /** In order, and each once: an exception may be seen as it is thrown, as it is reported and as it escapes. */
  get sightings(): Taken[] {
    if (this.#seen.length === 0) return this.#seen
    const byException = new Map<unknown, Taken>()
    for (const seen of this.#seen) {
      if (seen.isCancelled?.()) continue
      const earlier = byException.get(seen.exception)
      if (!earlier || weightOf(seen) > weightOf(earlier)) byException.set(seen.exception, seen)
    }
    return [...byException.values()]
  }
}

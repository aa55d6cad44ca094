import { shared } from '../base/shared'

/** One exception that a check has seen. */
export interface Sighting {
  exception: unknown
  /** It was reported on the window while several checks were pending, so it may be another's. */
  ownerUnknown?: boolean
  /** Whether the application has cancelled the event that reported it. */
  isCancelled?: () => boolean
}

/** What happens while a function runs, before anyone asks what it means. */
export class Observation {
  value: unknown
  /** Whether the function has returned or thrown, and its promise has settled. */
  functionEnded = false
  /** Lists the background work that outlasted its limit. */
  unfinished: Error | undefined
  /** Resolves when there is no more to see. A sync check has none. */
  done: Promise<void> | undefined
  /** For a background check: whether `exception`, which is being reported now, comes from its work. */
  startedWorkThatThrew: ((exception: unknown) => boolean) | undefined
  readonly #sightings: Sighting[] = []

  constructor(readonly countsReported: boolean) {}

  add(sighting: Sighting): void {
    this.#sightings.push(sighting)
  }

  /** In order, and each once: a framework may both report an exception and throw it. */
  get sightings(): Sighting[] {
    if (this.#sightings.length === 0) return this.#sightings
    const byException = new Map<unknown, Sighting>()
    for (const sighting of this.#sightings) {
      if (sighting.isCancelled?.()) continue
      const earlier = byException.get(sighting.exception)
      if (!earlier || earlier.ownerUnknown) byException.set(sighting.exception, sighting)
    }
    return [...byException.values()]
  }
}

/** The observations that have begun and not ended, and those whose function is on the stack, innermost last. */
export const observations = shared('observations', () => ({
  open: [] as Observation[],
  onStack: [] as Observation[],
}))

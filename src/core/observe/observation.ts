import { shared } from '../base/shared'
import type { TestOwner } from './work/origin'

/**
 * What is known of an exception that was seen where it was thrown, and has not been seen to escape.
 * In this order, each says more than the one before.
 */
const CATCHES = ['elsewhere', 'inUserCode', 'crash', 'exit', undefined] as const

/** One exception that a check has seen. */
export interface Sighting {
  exception: unknown
  caught?: (typeof CATCHES)[number]
  /** It occurred while several checks were pending, so it may be another's. */
  ownerUnknown?: boolean
  /** Whether the application has cancelled the event that reported it. */
  isCancelled?: () => boolean
}

/** Which of the exceptions that something catches a check looks at. */
export type CaughtScope = 'crashes' | 'all' | undefined

const weightOf = ({ caught, ownerUnknown }: Sighting): number =>
  CATCHES.indexOf(caught) + (ownerUnknown ? 0 : CATCHES.length)

/** What happens while a function runs, before anyone asks what it means. */
export class Observation {
  value: unknown
  /** Whether the function has returned or thrown, and its promise has settled. */
  functionEnded = false
  /** The background work that outlasted its limit. */
  unfinished: Error | undefined
  /** Resolves when there is no more to see. A sync check has none. */
  done: Promise<void> | undefined
  /** For a background check: whether `exception`, which is being reported now, comes from its work. */
  startedWorkThatThrew: ((exception: unknown) => boolean) | undefined
  #sightings: Sighting[] = []

  constructor(
    readonly countsReported: boolean,
    readonly caughtScope: CaughtScope,
    /** Under the guard, the test that makes the check. */
    readonly test: TestOwner | undefined,
  ) {}

  add(sighting: Sighting): void {
    this.#sightings.push(sighting)
    if (sighting.caught || sighting.ownerUnknown) return
    // It has reached this check, which settles whose it is and who caught it.
    for (const other of observations.open) if (other !== this) other.withdraw(sighting.exception)
  }

  withdraw(exception: unknown): void {
    this.#sightings = this.#sightings.filter(
      seen => seen.exception !== exception || !(seen.caught || seen.ownerUnknown),
    )
  }

  /** In order, and each once: an exception may be seen as it is thrown, as it is reported and as it escapes. */
  get sightings(): Sighting[] {
    if (this.#sightings.length === 0) return this.#sightings
    const byException = new Map<unknown, Sighting>()
    for (const sighting of this.#sightings) {
      if (sighting.isCancelled?.()) continue
      const earlier = byException.get(sighting.exception)
      if (!earlier || weightOf(sighting) > weightOf(earlier)) byException.set(sighting.exception, sighting)
    }
    return [...byException.values()]
  }
}

/** The observations that have begun and not ended, and those whose function is on the stack, innermost last. */
export const observations = shared('observations', () => ({
  open: [] as Observation[],
  onStack: [] as Observation[],
}))

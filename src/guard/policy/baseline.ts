import type { Held, TestEntry } from '../../baseline/entry'
import { entryKey, hasCounts, hasSameException, identityOf } from '../../baseline/matching'
import { groupBy } from '../../core/base/group-by'
import { isEscape } from '../../watch/sighting'
import { canBeAllowed } from './allowances'
import { entryFor } from './baseline-entry'
import { type EntriesOfFile, Moves } from './baseline-moves'
import type { Finding } from './finding'

export interface BaselineSetup extends EntriesOfFile {
  root: string
  /** A baseline is being recorded, so each finding that could have an entry is held back. */
  holdsAll: boolean
}

/** The places at which one exception has been held back. Two tests of the same name have different places. */
interface Tally extends Held {
  places: Set<string>
  unhandledPlaces: Set<string>
}

const hasRoom = (places: Set<string>, place: string, limit = 0): boolean =>
  places.has(place) || places.size < limit

/** Of entries that say the same, the one with the largest count comes first, and one without counts last. */
const byCount = (one: TestEntry, other: TestEntry): number => (other.placeCount ?? 0) - (one.placeCount ?? 0)

/** The entries of the baseline for one test file. */
export class FileBaseline {
  readonly root: string
  readonly #holdsAll: boolean
  readonly #byKey: Map<string, TestEntry[]>
  readonly #tallies = new Map<string, Tally>()
  readonly #testNumbers = new Map<object, number>()
  readonly #moves: Moves

  constructor(setup: BaselineSetup) {
    this.root = setup.root
    this.#holdsAll = setup.holdsAll
    this.#moves = new Moves(setup)
    this.#byKey = groupBy(setup.entries.toSorted(byCount), entryKey)
  }

  /**
   * Holds back those of a test's findings that it has an entry for, and returns them. Allowances come first. Nothing
   * is recorded for a test that `staysRed`, since the finding may be what explains that.
   */
  holdBack(findings: Finding[], test: { fullName: string }, staysRed: boolean): Set<Finding> {
    const held = new Set<Finding>()
    if (!this.#testNumbers.has(test)) this.#testNumbers.set(test, this.#testNumbers.size)
    for (const finding of findings.filter(one => !one.isAllowed && canBeAllowed(one))) {
      const found = entryFor(finding, test.fullName, this.root)
      const entry = this.#entryFor(found)
      const tally = this.#tallyOf(entry, found)
      const place = `${this.#testNumbers.get(test)} ${finding.place?.location}`
      const objection = entry && this.#objectionOf(entry, tally, place, isEscape(finding))
      if ((entry && !objection) || (this.#holdsAll && !staysRed)) {
        tally.places.add(place)
        if (isEscape(finding)) tally.unhandledPlaces.add(place)
        held.add(finding)
      } else {
        const onMove = entry ? undefined : this.#moves.noteOn(found, entry => this.#hasHeld(entry))
        finding.hasMoved = onMove !== undefined
        finding.noteOnBaseline = objection ?? onMove
      }
    }
    return held
  }

  get held(): Held[] {
    return [...this.#tallies.values()]
      .filter(({ places }) => places.size > 0)
      .map(({ found, heldBy, places, unhandledPlaces }) => ({
        found: { ...found, placeCount: places.size, unhandledCount: unhandledPlaces.size || undefined },
        heldBy,
      }))
  }

  #entryFor(found: TestEntry): TestEntry | undefined {
    const fitting = this.#byKey.get(entryKey(found))?.filter(entry => hasSameException(entry, found))
    return fitting?.find(entry => identityOf(entry) === identityOf(found)) ?? fitting?.[0]
  }

  #hasHeld(entry: TestEntry): boolean {
    return this.held.some(({ heldBy }) => heldBy === identityOf(entry))
  }

  /** An entry with counts has one tally. One without may turn out to hold several exceptions. */
  #tallyOf(entry: TestEntry | undefined, found: TestEntry): Tally {
    const heldBy = entry && identityOf(entry)
    const key = entry && hasCounts(entry) ? `${heldBy}` : `${heldBy}\0${identityOf(found)}`
    const tally = this.#tallies.get(key) ?? { found, heldBy, places: new Set(), unhandledPlaces: new Set() }
    this.#tallies.set(key, tally)
    return tally
  }

  /** Why an entry for this very exception does not hold it at `place`, if it does not. */
  #objectionOf(entry: TestEntry, tally: Tally, place: string, isUnhandled: boolean): string | undefined {
    const { placeCount, unhandledCount } = entry
    if (!hasCounts(entry)) return undefined
    if (!hasRoom(tally.places, place, placeCount))
      return `The baseline holds this exception at ${placeCount === 1 ? 'one place' : `${placeCount} places`} for tests of this name, and this is one more. Any of them may be the new one.`
    if (isUnhandled && !hasRoom(tally.unhandledPlaces, place, unhandledCount))
      return 'The baseline holds this exception where something catches it, but here it goes unhandled.'
    return undefined
  }
}

// What becomes of the entries of one test file, by what a run has found there.
import { groupBy } from '../core/base/group-by'
import { type BaselineEntry, type Held, OUTSIDE_ANY_TEST, type TestEntry, textKey } from './entry'
import { joinEntries, largestCounts, ownFieldsOf } from './join'
import { hasCounts, identityOf } from './matching'

export interface TestRun {
  name: string
  /** Whether it was watched in full and to its end, so that it would have shown its findings. */
  isComplete: boolean
  isRed: boolean
}

/** All runs of the file together. */
export interface Seen {
  file: string
  /** Whether `tests` are all that it has: the guard has watched each run of it to its end, or it is gone. */
  isKnown: boolean
  tests: TestRun[]
  held: Held[]
}

export interface Revision {
  /** The entries that stay, as they are now to be written. */
  kept: BaselineEntry[]
  /** Those of them whose counts have gone down, or up. They go up only while a baseline is being recorded. */
  narrowed: BaselineEntry[]
  widened: BaselineEntry[]
  /** The entries that no longer occur. */
  stale: BaselineEntry[]
  /** Those of them whose test or file is gone. */
  gone: BaselineEntry[]
  /** What was held back with no entry for it, as happens while a baseline is being recorded. */
  fresh: BaselineEntry[]
}

export const holdsMoreThan = (one: TestEntry, other: TestEntry): boolean =>
  (one.placeCount ?? 0) > (other.placeCount ?? 0) || (one.unhandledCount ?? 0) > (other.unhandledCount ?? 0)

export function revise(entries: BaselineEntry[], { file, isKnown, tests, held }: Seen): Revision {
  const byName = groupBy(tests, ({ name }) => textKey(name))
  const runsOf = ({ test }: TestEntry): TestRun[] => byName.get(textKey(test)) ?? []
  // What happens outside the tests may depend on any of them.
  const wasWatched = (entry: TestEntry): boolean =>
    isKnown && (entry.test === OUTSIDE_ANY_TEST ? tests : runsOf(entry)).every(({ isComplete }) => isComplete)
  const staysRed = (entry: TestEntry): boolean =>
    runsOf(entry).length > 0 && runsOf(entry).every(({ isRed }) => isRed)
  const heldByEntry = groupBy(held, ({ heldBy }) => heldBy ?? '')
  const foundBy = (identity: string): BaselineEntry[] =>
    joinEntries((heldByEntry.get(identity) ?? []).map(({ found }) => ({ file, ...found })))

  /** What takes the place of an entry. */
  function successorsOf(entry: BaselineEntry): BaselineEntry[] {
    const found = held.length > 0 ? foundBy(identityOf(entry)) : []
    if (found.length === 0) return wasWatched(entry) ? [] : [entry]
    if (!hasCounts(entry))
      return wasWatched(entry) ? found.map(one => ({ ...one, ...ownFieldsOf(entry) })) : [entry]
    // A run that has not seen everything can raise a count, but not lower it.
    const revised = { ...entry, ...largestCounts(wasWatched(entry) ? found : [entry, ...found]) }
    return [staysRed(entry) && holdsMoreThan(revised, entry) ? entry : revised]
  }

  const pairs = entries.map(entry => ({ entry, successors: successorsOf(entry) }))
  const counted = pairs.filter(({ entry }) => hasCounts(entry))
  const stale = pairs.filter(({ successors }) => successors.length === 0).map(({ entry }) => entry)
  return {
    kept: pairs.flatMap(({ successors }) => successors),
    narrowed: counted.flatMap(({ entry, successors }) => successors.filter(one => holdsMoreThan(entry, one))),
    widened: counted.flatMap(({ entry, successors }) => successors.filter(one => holdsMoreThan(one, entry))),
    stale,
    gone: stale.filter(
      entry => tests.length === 0 || (entry.test !== OUTSIDE_ANY_TEST && runsOf(entry).length === 0),
    ),
    fresh: foundBy('').filter(entry => !staysRed(entry)),
  }
}

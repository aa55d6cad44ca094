// What `--update-baseline` adds to a baseline, and which of that is new and has not merely moved.
import { type BaselineEntry, textKey } from './entry'
import { ownFieldsOf } from './join'
import { hasCounts, isOfSameTest, mayHaveMoved } from './matching'
import { holdsMoreThan, type Revision } from './revise'

export interface Recording {
  added: BaselineEntry[]
  /** What the baseline did not hold before, under any name. */
  unknown: BaselineEntry[]
}

/** A test keeps its own title when its file or its `describe` gets another name. */
const titleOf = ({ test }: BaselineEntry): string => textKey(test).replace(/^.* > /s, '')

export function record({ fresh, stale, gone, widened }: Revision): Recording {
  const unclaimed = new Set(stale)
  const isGone = new Set(gone)
  const recording: Recording = { added: [], unknown: [...widened] }
  for (const entry of fresh) {
    // Either its test has moved, or the function that throws.
    const candidates = [...unclaimed].filter(
      one =>
        (isGone.has(one) || (one.file === entry.file && isOfSameTest(one, entry))) &&
        mayHaveMoved(one, entry),
    )
    const earlier = candidates.find(one => titleOf(one) === titleOf(entry)) ?? candidates[0]
    if (earlier) unclaimed.delete(earlier)
    recording.added.push({ ...entry, ...(earlier && ownFieldsOf(earlier)) })
    if (!earlier || (hasCounts(earlier) && holdsMoreThan(entry, earlier))) recording.unknown.push(entry)
  }
  return recording
}

// The line of the summary that shows that the guard was on, and what the baseline has done.
import { resolve } from 'node:path'
import { type FileOutcome, OUTSIDE_ANY_TEST } from '../baseline/entry'
import { type FileRun, type Review, reviewBaselines } from '../baseline/review'
import { groupBy } from '../core/base/group-by'
import { attempt } from '../core/base/values'
import { byFile, type Entry } from './entry'

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`

/** Whether a test was watched in full, and has run to its end. A check stops it with the same class of error that the guard merely adds. */
function isComplete({ kind, name, errors }: Entry, outcome: FileOutcome | undefined): boolean {
  if (outcome?.partlyWatched.includes(name)) return false
  if (kind !== 'error') return kind === 'pass'
  return errors.every(error => error.name === 'UnexpectedThrowError') && !outcome?.failedTests.includes(name)
}

/** The files in which something has run or gone wrong, each with the guard's outcome if it has one. */
export function fileRunsOf(
  root: string,
  entries: Entry[],
  outcomes: [path: string, outcome: FileOutcome][],
): FileRun[] {
  const unclaimed = groupBy(outcomes, ([path]) => resolve(path))
  const groups = [...byFile(entries.filter(({ file, isTypecheck }) => file && !isTypecheck)).values()]
  // Vitest does not say in which project an unhandled error was, and its file is counted already.
  const withTests = new Set(entries.filter(({ name }) => name !== OUTSIDE_ANY_TEST).map(({ file }) => file))
  return groups.flatMap(group => {
    const file = group[0]?.file ?? ''
    const path = resolve(root, file)
    const isOnlyUnhandled =
      !group[0]?.project && withTests.has(file) && group.every(({ name }) => name === OUTSIDE_ANY_TEST)
    if (isOnlyUnhandled || group.every(({ kind }) => kind === 'skip')) return []
    const outcome = unclaimed.get(path)?.shift()?.[1]
    const tests = group.map(entry => ({
      name: entry.name,
      isComplete: isComplete(entry, outcome),
      isRed: entry.kind === 'fail' || entry.kind === 'error',
    }))
    if (outcome?.partlyWatched.includes(OUTSIDE_ANY_TEST))
      tests.push({ name: OUTSIDE_ANY_TEST, isComplete: false, isRed: false })
    return [{ path, outcome, tests }]
  })
}

/** What the entries that hold more than occurs call for. A prune is no cure for a rename, since it records nothing. */
function onStaleEntries(reviews: Review[], outcomes: FileOutcome[]): string {
  const moved = outcomes.reduce((sum, { moved }) => sum + moved, 0)
  if (moved > 0)
    return ` ${counted(moved, 'finding')} ${moved === 1 ? 'seems' : 'seem'} to have been renamed or moved, which npx expect-no-throw --update-baseline follows.`
  const stale = reviews.flatMap(review => review.stale).length
  if (stale > 0)
    return ` ${stale} of its entries no longer ${stale === 1 ? 'occurs' : 'occur'}, which npx expect-no-throw --prune-baseline drops.`
  const narrowed = reviews.flatMap(review => review.narrowed).length
  if (narrowed > 0)
    return ` ${narrowed} of its entries ${narrowed === 1 ? 'holds' : 'hold'} more than occurs, which npx expect-no-throw --prune-baseline corrects.`
  return ''
}

function onBaselines(root: string, runs: FileRun[], isJustWritten: boolean): string {
  const reviews = attempt(() => reviewBaselines(root, runs))
  if (!reviews) return ' The baseline cannot be read.'
  if (reviews.every(({ baseline }) => baseline.entries.length === 0)) return ''
  const outcomes = runs.flatMap(({ outcome }) => outcome ?? [])
  const held = outcomes
    .flatMap(({ held }) => held)
    .reduce((sum, { found }) => sum + (found.placeCount ?? 1), 0)
  return ` The baseline holds back ${counted(held, 'finding')}.${isJustWritten ? '' : onStaleEntries(reviews, outcomes)}`
}

/** With `isJustWritten`, the baseline is no longer the one that the run has read. */
export function guardLine(root: string, runs: FileRun[], isJustWritten = false): string {
  const watched = runs.filter(({ outcome }) => outcome).length
  const onBaseline = watched > 0 ? onBaselines(root, runs, isJustWritten) : ''
  return `The guard watched ${watched} of ${counted(runs.length, 'file')}.${onBaseline}`
}

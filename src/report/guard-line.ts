// The line of the summary that shows that the guard was on, and what the baseline has done.
import { resolve } from 'node:path'
import { type FileOutcome, OUTSIDE_ANY_TEST } from '../baseline/entry'
import { type FileRun, reviewBaselines } from '../baseline/review'
import { groupBy } from '../core/base/group-by'
import { attempt } from '../core/base/values'
import { byFile, type Entry } from './entry'

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`

/** Whether a test has run to its end. A check stops it with the same class of error that the guard merely adds. */
function isComplete({ kind, name, errors }: Entry, outcome: FileOutcome | undefined): boolean {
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
    const tests = group.map((entry): [string, boolean] => [entry.name, isComplete(entry, outcome)])
    return [{ path, outcome, tests }]
  })
}

function onBaselines(root: string, runs: FileRun[]): string {
  const reviews = attempt(() => reviewBaselines(root, runs))
  if (!reviews) return ' The baseline cannot be read.'
  if (reviews.every(({ baseline }) => baseline.entries.length === 0)) return ''
  const held = runs.flatMap(({ outcome }) => outcome?.held ?? []).length
  const stale = reviews.flatMap(review => review.stale).length
  const onStale =
    stale === 0
      ? ''
      : ` ${stale} of its entries no longer ${stale === 1 ? 'occurs' : 'occur'}, which npx expect-no-throw --prune-baseline drops.`
  return ` The baseline holds back ${counted(held, 'finding')}.${onStale}`
}

export function guardLine(root: string, runs: FileRun[]): string {
  const watched = runs.filter(({ outcome }) => outcome).length
  return `The guard watched ${watched} of ${counted(runs.length, 'file')}.${watched > 0 ? onBaselines(root, runs) : ''}`
}

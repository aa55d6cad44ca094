// Holds what a run has found against the baselines of its files.
import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { groupBy } from '../core/base/group-by'
import { relativePath } from '../core/base/paths'
import {
  BASELINE_FILE,
  type BaselineEntry,
  entryKey,
  type FileOutcome,
  fullKey,
  OUTSIDE_ANY_TEST,
  textKey,
} from './entry'
import { findBaseline, foldersFor, readBaseline } from './files'
import { type Baseline, emptyBaseline } from './format'

/** One run of one test file. In several projects, a file has several. */
export interface FileRun {
  path: string
  /** It is missing unless the guard has watched the file to its end. */
  outcome: FileOutcome | undefined
  /** The name of each test, and whether it has run to its end, so that it would have shown its findings. */
  tests: [name: string, isComplete: boolean][]
}

export interface Review {
  path: string
  baseline: Baseline
  /** The entries that no longer occur, or whose test or file is gone. */
  stale: BaselineEntry[]
  /** What was held back with no entry for it, as happens while a baseline is being recorded. */
  fresh: BaselineEntry[]
}

/** The baseline that the guard reads in a project, or the place for a new one. */
function baselinePathFor(projectRoot: string, runnerRoot: string): string {
  const home = foldersFor(projectRoot).includes(resolve(runnerRoot)) ? runnerRoot : projectRoot
  return findBaseline(projectRoot) ?? join(home, BASELINE_FILE)
}

/** The test of whether an entry of a file that has had these runs no longer occurs. */
function stalenessIn(runs: FileRun[]): (entry: BaselineEntry) => boolean {
  if (runs.some(({ outcome }) => !outcome)) return () => false
  const held = new Set(runs.flatMap(({ outcome }) => outcome?.held ?? []).map(entryKey))
  const incomplete = new Set(
    runs.flatMap(({ tests }) => tests.filter(([, isComplete]) => !isComplete).map(([name]) => textKey(name))),
  )
  // What happens outside the tests may depend on any of them.
  const hasRun = (test: string): boolean =>
    test === OUTSIDE_ANY_TEST ? incomplete.size === 0 : !incomplete.has(textKey(test))
  return entry => hasRun(entry.test) && !held.has(entryKey(entry))
}

function review(path: string, allRuns: FileRun[], belongs: (run: FileRun) => boolean): Review {
  const baseline = existsSync(path) ? readBaseline(path) : emptyBaseline()
  const folder = dirname(path)
  const runsByFile = groupBy(allRuns, run => textKey(relativePath(folder, run.path)))
  const stale = [...groupBy(baseline.entries, ({ file }) => file)].flatMap(([file, entries]) => {
    const runs = runsByFile.get(textKey(file))
    if (runs) return entries.filter(stalenessIn(runs))
    return existsSync(join(folder, file)) ? [] : entries
  })

  const known = new Set(baseline.entries.map(fullKey))
  const held = allRuns
    .filter(belongs)
    .flatMap(
      run => run.outcome?.held.map(entry => ({ file: relativePath(folder, run.path), ...entry })) ?? [],
    )
  const fresh = new Map(
    held.filter(entry => !known.has(fullKey(entry))).map(entry => [fullKey(entry), entry]),
  )
  return { path, baseline, stale, fresh: [...fresh.values()] }
}

/** Throws if a baseline cannot be read. */
export function reviewBaselines(runnerRoot: string, runs: FileRun[]): Review[] {
  const roots = new Set([runnerRoot, ...runs.flatMap(({ outcome }) => outcome?.root ?? [])])
  const pathByRoot = new Map([...roots].map(root => [root, baselinePathFor(root, runnerRoot)]))
  return [...new Set(pathByRoot.values())].map(path =>
    review(path, runs, ({ outcome }) => outcome !== undefined && pathByRoot.get(outcome.root) === path),
  )
}

// Holds what a run has found against the baselines of its files.
import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { groupBy } from '../core/base/group-by'
import { relativePath } from '../core/base/paths'
import { BASELINE_FILE, type BaselineEntry, type FileOutcome, textKey } from './entry'
import { findBaseline, foldersFor, readBaseline } from './files'
import { type Baseline, emptyBaseline } from './format'
import { joinEntries } from './join'
import { revise, type Revision, type TestRun } from './revise'

/** One run of one test file. In several projects, a file has several. */
export interface FileRun {
  path: string
  /** It is missing unless the guard has watched the file to its end. */
  outcome: FileOutcome | undefined
  tests: TestRun[]
}

export interface Review extends Revision {
  path: string
  baseline: Baseline
}

/** The baseline that the guard reads in a project, or the place for a new one. */
function baselinePathFor(projectRoot: string, runnerRoot: string): string {
  const home = foldersFor(projectRoot).includes(resolve(runnerRoot)) ? runnerRoot : projectRoot
  return findBaseline(projectRoot) ?? join(home, BASELINE_FILE)
}

function review(
  path: string,
  baseline: Baseline,
  allRuns: FileRun[],
  belongs: (run: FileRun) => boolean,
): Review {
  const folder = dirname(path)
  const entriesByFile = groupBy(baseline.entries, ({ file }) => textKey(file))
  const runsByFile = groupBy(allRuns, run => textKey(relativePath(folder, run.path)))
  const revisions = [...new Set([...entriesByFile.keys(), ...runsByFile.keys()])].map(key => {
    const entries = joinEntries(entriesByFile.get(key) ?? [])
    const runs = runsByFile.get(key) ?? []
    const file = runs[0] ? relativePath(folder, runs[0].path) : (entries[0]?.file ?? key)
    const held = runs.filter(belongs).flatMap(({ outcome }) => outcome?.held ?? [])
    // A file of a project with another baseline says nothing about this one.
    const isKnown = runs.length > 0 ? runs.every(belongs) : !existsSync(join(folder, file))
    return revise(entries, { file, held, isKnown, tests: runs.flatMap(({ tests }) => tests) })
  })
  const all = (key: keyof Revision): BaselineEntry[] => revisions.flatMap(one => one[key])
  return {
    path,
    baseline,
    kept: all('kept'),
    narrowed: all('narrowed'),
    widened: all('widened'),
    stale: all('stale'),
    gone: all('gone'),
    fresh: all('fresh'),
  }
}

/** Throws if a baseline cannot be read. */
export function reviewBaselines(runnerRoot: string, runs: FileRun[], resolvesConflict = false): Review[] {
  const roots = new Set([runnerRoot, ...runs.flatMap(({ outcome }) => outcome?.root ?? [])])
  const pathByRoot = new Map([...roots].map(root => [root, baselinePathFor(root, runnerRoot)]))
  return [...new Set(pathByRoot.values())].map(path => {
    const baseline = existsSync(path) ? readBaseline(path, resolvesConflict) : emptyBaseline()
    return review(
      path,
      baseline,
      runs,
      ({ outcome }) => outcome !== undefined && pathByRoot.get(outcome.root) === path,
    )
  })
}

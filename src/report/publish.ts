import { statSync } from 'node:fs'
import { type FileOutcome, OUTSIDE_ANY_TEST } from '../baseline/entry'
import { ownCommand } from '../command/channel'
import { type RunRecord, sendMessage } from '../command/messages'
import { relativePath } from '../core/base/paths'
import { firstCaughtIn } from '../core/verdict/caught-note'
import type { Entry } from './entry'
import { fileRunsOf, guardLine } from './guard-line'
import { toJson } from './json'
import { toJunit } from './junit'
import { readOptions } from './options'
import { toSummary } from './summary'
import { startedAt, thrownAt } from './thrown-at'
import { writeUnnoticed, writeWhole } from './write-whole'

export interface Run {
  runner: 'vitest' | 'jest'
  root: string
  /** In watch mode, the exit code says nothing about the last run. */
  watches: boolean
}

export interface Ending {
  /** What the guard has said of each file that it watched. */
  outcomes: [path: string, outcome: FileOutcome][]
  /** Why it could not run in some project. */
  obstacles?: string[]
  isInterrupted: boolean
  /** Where the summary belongs. */
  stream: 'stdout' | 'stderr'
  colour: boolean
  print(summary: string): void
  /** For a runner that sets the exit code only as it exits: whether it will be a red one. */
  isRed?(): boolean
}

const NOT_FINISHED = 'The run has not finished. If it is over, the runner died before it had all the results.'
const RED_RUN = "The run failed although no test did, and the runner's output says why."
const USUAL_CAUSES = {
  jest: 'Look for "Cannot log after tests are done", a coverage threshold or a global teardown.',
  vitest: 'Look for a coverage threshold, or a global setup or teardown.',
}

const byPath = (a: Entry, b: Entry): number =>
  a.file < b.file ? -1 : a.file > b.file ? 1 : Number(a.isTypecheck ?? false) - Number(b.isTypecheck ?? false)

const isGreen = (entries: Entry[]): boolean => entries.every(({ kind }) => kind === 'pass' || kind === 'skip')

function entryOfRun(message: string, file = ''): Entry {
  const errors = [{ name: 'Error', message, stack: `Error: ${message}`, isAssertion: false }]
  return { file, name: OUTSIDE_ANY_TEST, kind: 'error', durationMs: 0, errors }
}

/** Prints the summary and writes the files, and sees to it that a red run leaves no green report. */
export class Publisher {
  /** The paths of the files that have begun and not ended. */
  readonly runningFiles = new Set<string>()
  readonly #run: Run
  readonly #read: ReturnType<typeof readOptions>
  #onExit = (): void => {}

  constructor(options: unknown, run: Run) {
    this.#run = run
    this.#read = readOptions(options, run.root)
  }

  /** Replaces the files of the last run, which would stay if this one died. */
  begin(): void {
    this.runningFiles.clear()
    this.#tellCommand({ summary: '', stream: 'stderr', isInterrupted: true, runs: [], obstacles: [] })
    this.#write([entryOfRun(NOT_FINISHED)], { regularFilesOnly: true })
    this.#rewriteOnExit(() =>
      [...this.runningFiles].map(path => entryOfRun(NOT_FINISHED, relativePath(this.#run.root, path))),
    )
  }

  /** Takes the place of any earlier call. The files stay as they are if `entriesOf` gives no entries. */
  #rewriteOnExit(entriesOf: (() => Entry[]) | undefined): void {
    process.off('exit', this.#onExit)
    if (!entriesOf) return
    this.#onExit = () => {
      const entries = entriesOf()
      if (entries.length > 0) this.#write(entries, { regularFilesOnly: true })
    }
    // Vitest's own listener exits at once.
    process.prependOnceListener('exit', this.#onExit)
  }

  /**
   * Returns what went wrong, if anything did. Bad options are raised only here, after the tests, so
   * that they cost neither the results nor the other outputs.
   */
  finish(results: Entry[], ending: Ending): string | undefined {
    const { runner, watches, root } = this.#run
    for (const error of results.flatMap(({ errors }) => errors)) {
      error.thrownAt = thrownAt(error, root)
      error.caught = firstCaughtIn(error.message)
      if (!error.thrownAt) error.startedAt = startedAt(error, root)
    }
    // Files finish in any order; the report should not depend on it.
    const entries = [...results].sort(byPath)
    const redRun = entryOfRun(`${RED_RUN} ${USUAL_CAUSES[runner]}`)
    if (!watches && isGreen(entries) && process.exitCode) entries.unshift(redRun)

    this.#summarize(entries, ending)
    const problems = [...this.#read.problems, ...this.#write(entries)]

    const ifRed = (): Entry[] => (process.exitCode || ending.isRed?.() ? [redRun, ...entries] : [])
    this.#rewriteOnExit(!watches && isGreen(entries) ? ifRed : undefined)
    return problems.map(problem => `expect-no-throw/${runner}/reporter: ${problem}`).join('\n') || undefined
  }

  #summarize(entries: Entry[], ending: Ending): void {
    const { outcomes, obstacles = [], isInterrupted, stream, colour } = ending
    if (this.#read.options.summary === false && !ownCommand()) return
    const { root } = this.#run
    const summary = entries.length > 0 ? toSummary(entries, colour) : ''
    const runs = fileRunsOf(root, entries, outcomes)
    // The command prints the summary itself, so that it comes last, and once however many reporters there are.
    if (ownCommand()) this.#tellCommand({ summary, stream, isInterrupted, runs, obstacles })
    else if (summary) ending.print(`${summary}\n${guardLine(root, runs)}\n`)
  }

  #tellCommand(record: Omit<RunRecord, 'root'>): void {
    const command = ownCommand()
    if (command) sendMessage(command.folder, 'run', { ...record, root: this.#run.root })
  }

  /** Returns the problems. What goes to a pipe cannot be replaced, so it gets the report only once. */
  #write(entries: Entry[], { regularFilesOnly = false } = {}): string[] {
    const { options } = this.#read
    // Jest's watch mode starts a run whenever a JSON file in the project changes.
    const writeJson = this.#run.watches && this.#run.runner === 'jest' ? writeUnnoticed : writeWhole
    const outputs = [
      [options.junit, 'JUnit', () => toJunit(entries, this.#run.runner, options), writeWhole],
      [options.json, 'JSON', () => toJson(entries), writeJson],
    ] as const
    return outputs.flatMap(([path, format, render, write]) => {
      if (path === undefined) return []
      try {
        if (!regularFilesOnly || isRegularFile(path)) write(path, render())
        return []
      } catch (error) {
        return [`could not write the ${format} report to ${path}: ${(error as Error).message}`]
      }
    })
  }
}

// /dev/stdout is a file too if the output is redirected to one.
const isRegularFile = (path: string): boolean =>
  !path.startsWith('/dev/std') && statSync(path, { throwIfNoEntry: false })?.isFile() !== false

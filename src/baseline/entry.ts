export const BASELINE_FILE = 'no-throw-baseline.json'

/** The name under which reports and baselines list what belongs to no test. */
export const OUTSIDE_ANY_TEST = '(outside any test)'

/** A finding that a team has yet to fix, within one test file. */
export interface TestEntry {
  /** The test's full name, with ` > ` after each `describe`. */
  test: string
  /** Such as `TypeError: rows is not iterable`. */
  exception: string
  /** Such as `load (src/api.js)`. It is missing if the stack shows no user code. */
  thrownIn?: string | undefined
  /** What `exception` leaves out of the message: its other lines, or the name of what is not iterable. */
  messageDetail?: string | undefined
  /** At how many places it is thrown. An entry of an earlier release has none, and holds any number, in any way. */
  placeCount?: number | undefined
  /** At how many of those places it goes unhandled. It is missing if there is none. */
  unhandledCount?: number | undefined
}

export interface BaselineEntry extends TestEntry {
  /** The test file's path from the baseline's folder, with forward slashes. */
  file: string
}

/** Unicode has two ways to write an accented letter, and file systems and editors differ in which they use. */
export const textKey = (text: string): string => text.normalize()

/** What the baseline has held back, with its counts as they were in this run. */
export interface Held {
  found: TestEntry
  /** The identity of the entry that has held it. While a baseline is being recorded, there may be none. */
  heldBy: string | undefined
}

/** What the guard tells the reporter of one test file. */
export interface FileOutcome {
  /** The root of the file's project, from which its baseline was looked for. */
  root: string
  /** The findings that the baseline has held back. */
  held: Held[]
  /** How many of the reported findings a baseline could hold. */
  reported: number
  /** How many of those match an entry that was written for another name or file. */
  moved: number
  /** The full names of the tests during which the guard could not see every crash. */
  partlyWatched: string[]
  /** The full names of the tests that have failed by themselves, and so may have stopped before a finding. */
  failedTests: string[]
}

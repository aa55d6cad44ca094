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
}

export interface BaselineEntry extends TestEntry {
  /** The test file's path from the baseline's folder, with forward slashes. */
  file: string
}

// Ports, times and ids differ from run to run.
const NUMBERS = /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b|\b(?=[a-f]*\d)[\da-f]{8,}\b|\d+(?:\.\d+)*/gi

/** Unicode has two ways to write an accented letter, and file systems and editors differ in which they use. */
export const textKey = (text: string): string => text.normalize()

/** Entries with the same key stand for the same finding. */
export const entryKey = ({ test, exception, thrownIn = '' }: TestEntry): string =>
  textKey([test, exception.replace(NUMBERS, '#'), thrownIn].join('\0'))

export const fullKey = (entry: BaselineEntry): string => `${textKey(entry.file)}\0${entryKey(entry)}`

/** What the guard tells the reporter of one test file. */
export interface FileOutcome {
  /** The root of the file's project, from which its baseline was looked for. */
  root: string
  /** The findings that the baseline has held back. */
  held: TestEntry[]
  /** How many of the reported findings a baseline could hold. */
  reported: number
  /** The full names of the tests that have failed by themselves, and so may have stopped before a finding. */
  failedTests: string[]
}

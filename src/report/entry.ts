import { groupBy } from '../core/base/group-by'

export const KINDS = ['pass', 'fail', 'error', 'skip'] as const

export type Kind = (typeof KINDS)[number]

export type Counts = Record<Kind, number>

export interface EntryError {
  name: string
  message: string
  stack: string
  /** Whether an assertion failed, as opposed to anything else going wrong. */
  isAssertion: boolean
  /** For a verdict, the exception behind it. */
  thrown?: { name: string; message: string } | undefined
  /** For a test's own error, the first exception of the guard's note on it. */
  caught?: { name: string; message: string; thrownAt?: string | undefined } | undefined
  /** The `path:line` in user code that threw, relative to the root. */
  thrownAt?: string | undefined
  /** For work that was left behind, the `path:line` in user code that started it. */
  startedAt?: string | undefined
}

export interface ConsoleLog {
  type: 'stdout' | 'stderr'
  content: string
}

/** A test, or an error that belongs to none. */
export interface Entry {
  /** Relative to the root, with forward slashes. Empty if no file is known. */
  file: string
  project?: string | undefined
  name: string
  kind: Kind
  durationMs: number
  errors: EntryError[]
  skip?: { type: 'skip' | 'todo'; note?: string | undefined } | undefined
  /** How often the test was run again, and what its earlier attempts threw. */
  retries?: number | undefined
  earlierErrors?: EntryError[] | undefined
  /** The result of checking the file's types, and not of running it. */
  isTypecheck?: boolean | undefined
  output?: ConsoleLog[] | undefined
  /** What the file printed that is no one test's. The entries of a file share one list. */
  fileOutput?: ConsoleLog[] | undefined
  /** In milliseconds since the epoch. */
  fileStartedAt?: number | undefined
}

/** The kind of a test that the runner calls failed. */
export const kindOfFailure = (errors: EntryError[]): Kind =>
  errors.length > 0 && errors.every(error => error.isAssertion) ? 'fail' : 'error'

/** The error that gave the entry its kind. */
export const decidingError = ({ errors }: Entry): EntryError | undefined =>
  errors.find(error => !error.isAssertion) ?? errors[0]

export const isFlaky = ({ kind, retries = 0 }: Entry): boolean => kind === 'pass' && retries > 0

export function count(entries: Entry[]): Counts {
  const counts = { pass: 0, fail: 0, error: 0, skip: 0 }
  for (const { kind } of entries) counts[kind]++
  return counts
}

export function fileLabel({ file, project }: Entry): string {
  const label = file || '(no file)'
  return project ? `[${project}] ${label}` : label
}

export const byFile = (entries: Entry[]): Map<string, Entry[]> => groupBy(entries, fileLabel)

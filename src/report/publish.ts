import type { Entry } from './entry'
import { toJson } from './json'
import { toJunit } from './junit'
import { readOptions } from './options'
import { toSummary } from './summary'
import { writeWhole } from './write-whole'

export interface Run {
  runner: 'vitest' | 'jest'
  root: string
  colour: boolean
  print(summary: string): void
}

const byPath = (a: Entry, b: Entry): number =>
  a.file < b.file ? -1 : a.file > b.file ? 1 : Number(a.isTypecheck ?? false) - Number(b.isTypecheck ?? false)

/**
 * Prints the summary and writes the files, and returns what went wrong, if anything did. Bad options
 * are raised only here, after the tests, so that they cost neither the results nor the other outputs.
 */
export function publish(unsorted: Entry[], givenOptions: unknown, run: Run): string | undefined {
  const { options, problems } = readOptions(givenOptions, run.root)
  // Files finish in any order; the report should not depend on it.
  const entries = [...unsorted].sort(byPath)

  function write(path: string | undefined, format: string, render: () => string): void {
    try {
      if (path !== undefined) writeWhole(path, render())
    } catch (error) {
      problems.push(`could not write the ${format} report to ${path}: ${(error as Error).message}`)
    }
  }

  if (options.summary !== false && entries.length > 0) run.print(toSummary(entries, run.colour))
  write(options.junit, 'JUnit', () => toJunit(entries, run.runner, options))
  write(options.json, 'JSON', () => toJson(entries))
  return problems.map(problem => `expect-no-throw/${run.runner}/reporter: ${problem}`).join('\n') || undefined
}

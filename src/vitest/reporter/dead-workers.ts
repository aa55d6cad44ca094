import type { RunnerTestFile } from 'vitest'
import { fieldsOf } from '../../report/assertions'
import { testsIn } from '../tests-in'

const DEAD_WORKER = /Worker exited unexpectedly|Worker \w+ emitted error|Channel closed|Worker terminated/

const isUnfinished = ({ result, mode }: RunnerTestFile): boolean =>
  mode === 'queued' || (result ? result.state === 'run' || result.state === 'queued' : mode === 'run')

/** A worker sends its results in batches, so the test that it died in may have come after the last known. */
function errorOf(file: RunnerTestFile, cause: unknown): object {
  const last = testsIn(file).findLast(({ result }) => result)
  const known = last ? ` It died in or after the test "${last.name}".` : ''
  const message = `The worker died before this file had finished, so its skipped tests may not have run.${known}`
  return { name: 'Error', message, cause, VITEST_TEST_PATH: file.filepath }
}

/** Vitest's error for a worker that has died names no file. This gives one to each file that has not finished. */
export function blameUnfinishedFiles(
  errors: readonly unknown[],
  files: RunnerTestFile[],
): readonly unknown[] {
  const deaths = errors.filter(error => DEAD_WORKER.test(String(fieldsOf(error).message)))
  const unfinished = files.filter(isUnfinished)
  if (deaths.length === 0 || unfinished.length === 0) return errors
  return [
    ...errors.filter(error => !deaths.includes(error)),
    ...unfinished.map(file => errorOf(file, deaths[0])),
  ]
}

import type { TestOwner } from '../../core/observe/work/origin'
import type { Finding } from './finding'
import { outlivedCause, outlivedFix } from './outlived'
import type { TestRecord } from './test-record'

/** Which test an exception turns red, and what the reader should know about that. */
export type Blame<Test> = { record: TestRecord<Test> } & Pick<
  Finding,
  'fix' | 'isOfEarlierFile' | 'isStartedByTest' | 'note'
>

/** What is known at the moment of an exception. */
export interface Situation<Test> {
  file: TestRecord<Test>
  running: Iterable<TestOwner>
  /** The running test, unless there are none or several. */
  soleTest: TestRecord<Test> | undefined
  /** The test that started the work which threw. */
  starter: TestRecord<Test> | undefined
  /** The ended test in whose callback a shared scheduler ran that work. */
  sharedWith: TestOwner | undefined
}

export const LATE = 'It was reported after the test had ended'
export const NO_TEST = 'It happened outside any test, in work that no test started.'

export function blameFor<Test>({
  file,
  running,
  soleTest,
  starter,
  sharedWith,
}: Situation<Test>): Blame<Test> {
  // Work that no test started, such as a server from beforeAll, serves the test that is running.
  if (!starter && soleTest) return { record: soleTest }

  // With no test running, or several, nobody can say which one caused it.
  const titles = [...running].map(({ title }) => `"${title}"`).join(', ')
  if (!starter)
    return {
      record: file,
      note: titles ? `No test started that work, and these were running: ${titles}.` : NO_TEST,
    }

  // The results of an earlier file are final, so this file has to report it.
  const meanwhile = titles && `, while ${titles} was running`
  if (starter.file !== file)
    return {
      record: file,
      note: `It comes from work that "${starter.title}" of an earlier file started${meanwhile}.\n${outlivedCause(starter)}`,
      fix: outlivedFix(starter),
      isOfEarlierFile: true,
    }

  // Otherwise the test that started the work is to blame, even if it has ended.
  const notes = [
    starter.hasEnded && `${LATE}${meanwhile}. "${starter.title}" started that work.`,
    starter.hasEnded &&
      starter.expectsFailure &&
      'An expected failure covers only what comes before the test ends.',
    sharedWith &&
      `A scheduler that all tests share ran this work during "${starter.title}". It was pending since "${sharedWith.title}", so the work may be that test's.`,
  ]
  return {
    record: starter,
    isStartedByTest: !sharedWith,
    note: notes.filter(Boolean).join('\n') || undefined,
  }
}

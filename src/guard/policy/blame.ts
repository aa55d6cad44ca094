import type { Origin, TestOwner } from '../../watch/work/origin'
import type { Blame } from './finding'
import { outlivedCause, outlivedFix } from './outlived'
import type { TestRecord } from './test-record'

const MAX_EARLIER = 3
const NO_TEST = 'It happened outside any test, in work that no test started.'

/** In a browser, the code that goes on after an earlier test's request or timer counts for the running test. */
function noteOnEarlierWork({ earlierWork }: TestRecord<unknown>): string | undefined {
  const suspects = earlierWork.filter(({ work }) => work.hasAnswered || work.type !== 'Timeout')
  const items = new Set(suspects.map(({ work, test }) => `${work.describe()} of "${test.title}"`))
  if (items.size === 0) return undefined
  return `Work of an earlier test was still under way during this one: ${[...items].slice(0, MAX_EARLIER).join(', ')}.\nThe exception may be that test's. Await the work there, or raise the wait option.`
}

/** Which test, or else `file`, turns red for an exception in work of `origin` while these tests are running. */
export function blameFor<Test>(
  file: TestRecord<Test>,
  running: readonly TestOwner[],
  origin: Origin | undefined,
): Blame & { record: TestRecord<Test> } {
  const starter = origin?.test as TestRecord<Test> | undefined
  const sharedWith = origin?.sharedWith

  // Work that no test started, such as a server from beforeAll, serves the test that is running.
  if (!starter && running.length === 1) {
    const record = running[0] as TestRecord<Test>
    return { record, note: noteOnEarlierWork(record) }
  }

  // With no test running, or several, nobody can say which one caused it.
  const titles = running.map(({ title }) => `"${title}"`).join(', ')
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
  const mayServeOtherTest = starter.hasEnded && running.length > 0
  const notes = [
    starter.hasEnded &&
      `It was reported after the test had ended${meanwhile}. "${starter.title}" started that work.`,
    mayServeOtherTest &&
      `If the tests share that work, as they may a queue or a poller, it may be doing the job of ${titles}.`,
    starter.hasEnded &&
      starter.expectsFailure &&
      'An expected failure covers only what comes before the test ends.',
    !starter.hasEnded && noteOnEarlierWork(starter),
    sharedWith &&
      `A scheduler that all tests share ran this work during "${starter.title}". It was pending since "${sharedWith.title}", so the work may be that test's.`,
  ]
  return {
    record: starter,
    isStartedByTest: !sharedWith,
    mayServeOtherTest,
    note: notes.filter(Boolean).join('\n') || undefined,
  }
}

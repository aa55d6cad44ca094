import type { TestOwner } from '../core/observe/work/origin'
import type { Account } from './account'
import type { Finding } from './finding'
import { outlivedNote } from './late-work'

/** Whose an exception is, and what the reader should know about that. */
export type Blame<Test> = { account: Account<Test> } & Pick<Finding, 'isOwn' | 'note'>

export const LATE = 'It came to light after the test had ended'
export const NO_TEST = 'It happened outside any test, in work that no test started.'

const titlesOf = (tests: Iterable<TestOwner>): string =>
  [...tests].map(({ title }) => `"${title}"`).join(', ')

/** `starter` is the test that started the work, and `sharedWith` the ended one whose scheduler ran it. */
export function blameFor<Test>(
  starter: Account<Test> | undefined,
  sharedWith: TestOwner | undefined,
  { file, running }: { file: Account<Test>; running: Set<Account<Test>> },
): Blame<Test> {
  if (!starter) {
    const [sole] = running
    if (sole && running.size === 1) return { account: sole }
    const note = sole ? `No test started that work, and these were running: ${titlesOf(running)}.` : NO_TEST
    return { account: file, note }
  }
  const meanwhile = running.size > 0 ? `, while ${titlesOf(running)} was running` : ''
  if (starter.file !== file)
    return {
      account: file,
      note: `It comes from work that "${starter.title}" of an earlier file started${meanwhile}.\n${outlivedNote(starter)}`,
    }
  const notes = [
    starter.hasEnded && `${LATE}${meanwhile}. "${starter.title}" started that work.`,
    sharedWith &&
      `A scheduler that all tests share ran this work during "${starter.title}". It was pending since "${sharedWith.title}", so the work may be that test's.`,
  ]
  return { account: starter, isOwn: !sharedWith, note: notes.filter(Boolean).join('\n') || undefined }
}

// What to say of work that has outlived its file. The advice has to be true of that very work.
import type { TestOwner } from '../../watch/work/origin'

const FOR_TIMERS =
  "Clear its timer in the test or an afterEach, or have the guard do so with configureGuard({ leftovers: 'cancel' })."
const FOR_UNSEEN =
  'No timer of it was left running, so the work is an import() or a promise that something else completes. Await it in the test.'

export function outlivedFix({ leftBehind }: TestOwner): string {
  const { hasTimers = false, other } = leftBehind ?? {}
  const forOther =
    other && `It left ${other}, which the guard cannot cancel. Await or end that in the test or an afterEach.`
  return [forOther, hasTimers && FOR_TIMERS].filter(Boolean).join(' ') || FOR_UNSEEN
}

export const outlivedCause = ({ title, file }: TestOwner): string =>
  `The test "${title}" in ${file?.title} started this work, which outlived its file.`

export const outlivedNote = (test: TestOwner): string => `${outlivedCause(test)} ${outlivedFix(test)}`

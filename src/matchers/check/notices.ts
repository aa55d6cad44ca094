// What a check has to say that turns no test red.
import { printNotice } from '../../core/base/notice'
import { shared } from '../../core/base/shared'
import { Observation } from '../observe/observation'
import type { RunningTest } from '../unawaited/runner-adapter'

const said = shared('notices', () => new WeakMap<object, Set<string>>())

/** Prints a notice, unless this test has had one on the same topic. */
export function noticeOnce(running: RunningTest | undefined, topic: string, text: string): void {
  const topics = running?.test && said.get(running.test)
  if (topics?.has(topic)) return
  if (running?.test) said.set(running.test, (topics ?? new Set<string>()).add(topic))
  printNotice(running?.title ? `in "${running.title}", ${text}` : text)
}

/** Says what a check that has passed has not seen. */
export function noticeUnseen(
  { leftPending }: Observation,
  name: string,
  running: RunningTest | undefined,
): void {
  if (leftPending)
    noticeOnce(
      running,
      'pending',
      `${name} has stopped waiting for ${leftPending}. To see what follows it, raise the timeout option, and that of the test if need be.`,
    )
}

// What a check has to say that turns no test red.
import { printNotice } from '../../core/base/notice'
import { shared } from '../../core/base/shared'
import { type Limit, Observation } from '../observe/observation'
import type { RunningTest } from '../unawaited/runner-adapter'

const AFTER_LIMIT: Record<Limit, string> = {
  debugger: 'stopped looking for caught exceptions',
  'debugger beside the plugin': 'had only the plugin',
  throws: 'looked only for crashes among the caught exceptions',
  logs: 'stopped looking at what is logged',
}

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
  { leftPending, limitsReached }: Observation,
  name: string,
  running: RunningTest | undefined,
): void {
  for (const limit of limitsReached)
    noticeOnce(
      running,
      limit,
      `${name} reached its exception limit, and ${AFTER_LIMIT[limit]} for the rest of the check.`,
    )
  if (leftPending)
    noticeOnce(
      running,
      'pending',
      `${name} has stopped waiting for ${leftPending}. To see what follows it, raise the timeout option, and that of the test if need be.`,
    )
}

import { now } from '../core/base/real-timers'
import type { RunningTest } from '../matchers/unawaited/runner-adapter'
import type { Circus, CircusTest } from './internals/circus'
import { onCircusEvent } from './internals/events'

/** Returns a reader of the test or hook that is running. */
export function watchRunningTest(circus: Circus): () => RunningTest {
  /** When each running test times out, and under `undefined` the running hook. */
  const ends = new Map<CircusTest | undefined, number>()
  onCircusEvent(({ name, test, hook }) => {
    if (name === 'test_fn_start') ends.set(test, now() + circus.timeoutOf(test))
    else if (name === 'hook_start')
      ends.set(undefined, now() + (hook?.timeout ?? circus.timeoutOf(undefined)))
    else if (/_(?:success|failure)$/.test(name)) ends.delete(hook ? undefined : test)
  })
  return () => {
    const test = circus.currentTest()
    const end = ends.get(test) ?? ends.get(undefined)
    return {
      test,
      title: test?.name,
      timeLeft: end === undefined ? circus.longestTimeoutIn(test) : end - now(),
    }
  }
}

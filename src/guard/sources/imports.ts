import { clearRealTimeout, setRealTimeout, waitWhile } from '../../core/base/real-timers'
import type { WorkSource } from '../policy/sources'

/**
 * Waits at the end of a file for the tests' work, and for at most `limit` milliseconds for imports that are under
 * way. Either may start the other, as when a lazy page renders and imports the next.
 */
export function settleWithImports(
  work: WorkSource,
  isImporting: () => boolean,
  limit: number,
): Promise<void> {
  // The timers of the wait itself belong to no test.
  return work.runAs({}, async () => {
    await work.settle()
    if (!isImporting()) return
    let isLate = false
    const deadline = setRealTimeout(() => (isLate = true), limit)
    const isBusy = (): boolean => !isLate && isImporting()
    while (isBusy()) {
      await waitWhile(isBusy, limit)
      await work.settle()
    }
    clearRealTimeout(deadline)
  })
}

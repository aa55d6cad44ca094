// Work that outlives its file. Its exceptions go to the runner, with words that name the test.
import { interceptCalls } from '../core/base/intercept'
import { threadGlobal } from '../core/base/node'
import { nextTurn, setRealTimeout } from '../core/base/real-timers'
import { sharedInThread } from '../core/base/shared'
import { readString } from '../core/base/values'
import { oversight } from '../core/observe/overseer'
import type { TestOwner } from '../core/observe/work/origin'
import { theTracker } from '../core/observe/work/tracker'
import { interceptUncaught, type UncaughtEvent } from '../core/observe/work/uncaught'
import { describeValue } from '../core/verdict/describe'
import { withNote } from '../core/verdict/with-note'
import type { Runner } from './runner'

// Only the file that ended last keeps watch, for the work of all.
const thread = sharedInThread<{ busyFiles: number; letGo: (isTakenOver: boolean) => void }>('late-work')

const { process } = threadGlobal()
const tracker = theTracker()

export const outlivedNote = ({ title, file }: TestOwner): string =>
  `The test "${title}" in ${file?.title} started this work, which outlived its file. End it in the test or an afterEach, or have the guard do so with configureGuard({ leftovers: 'cancel' }).`

/** Where the runner only prints that work has come too late, the name of its test follows. */
export function nameTestInComplaints({ complaint }: Runner<never>): () => void {
  return interceptCalls(complaint ? process.stderr : {}, 'write', (write, args) => {
    const written = write(...args)
    const test = typeof args[0] === 'string' && complaint?.test(args[0]) && tracker.running?.test
    if (test && test.hasEnded) write(`${outlivedNote(test)}\n`)
    return written
  })
}

let lastTold: unknown = NaN

function nameTest(event: UncaughtEvent, args: unknown[]): void {
  const [exception] = args
  const test = tracker.originOfUncaught(event, args)?.test
  if (!test || exception === lastTold) return
  const error =
    readString(exception, 'message') === undefined ? new Error(describeValue(exception)) : exception
  args[0] = withNote(error, outlivedNote(test))
  if (process.listenerCount(event) > 0) return
  // Between Jest's files nobody listens, and Node is about to print the exception and exit.
  process.stderr.write(`\n${outlivedNote(test)}\n`)
  lastTold = exception
}

/** The guard of a later file takes over. */
export const stopWatchingLateWork = (): void => thread.letGo?.(true)

/** Watches from the end of a file for as long as work is pending. `isBusy` tells of this file's. */
export function watchLateWork(runner: Runner<never>, isBusy: () => boolean): void {
  const stopComplaints = nameTestInComplaints(runner)
  tracker.hold()
  oversight.onLate = nameTest
  thread.busyFiles = (thread.busyFiles ?? 0) + 1
  thread.letGo = isTakenOver => {
    tracker.release()
    stopComplaints()
    oversight.onLate = thread.letGo = undefined
    // An `import()` may yet fail, which is no work that we see.
    if (isTakenOver || runner.hasSandboxes) return
    const stop = interceptUncaught((event, args) => (nameTest(event, args), false))
    thread.letGo = () => (stop(), delete thread.letGo)
  }
  function look(): void {
    if (isBusy()) setRealTimeout(look, 1000).unref()
    else if ((thread.busyFiles = (thread.busyFiles ?? 1) - 1) === 0) thread.letGo?.(false)
  }
  // By then Jest has closed its DOM, and that has cleared its timers.
  void nextTurn().then(look)
}

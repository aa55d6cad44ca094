// Work that outlives its file. Its exceptions go to the runner, with a note that names the test.
import { NOTHING_TO_UNDO, type Undo, undoAll, wrapCalls } from '../core/base/patch'
import { nextTurn, setRealTimeout } from '../core/base/real-timers'
import { sharedInThread } from '../core/base/shared'
import { readString } from '../core/base/values'
import { describeValue } from '../core/verdict/describe'
import { withNote } from '../core/verdict/with-note'
import { processSource, watchProcess } from '../watch/process'
import type { UncaughtEvent } from '../watch/process/intercept'
import { hideMarksOfNewPromises } from '../watch/work/node/promise-marks'
import type { NodeTracker } from '../watch/work/node/tracker'
import type { TestOwner } from '../watch/work/origin'
import type { Leftovers } from './leftovers'
import { outlivedNote } from './policy/outlived'
import type { Runner } from './runner'

const POLL_INTERVAL = 1000

// A thread has one watch, for the work of all its ended files. There is none while a guard is watching.
const thread = sharedInThread<{ filesWithWork: number; stopWatch: Undo | undefined }>('late-work')

/** Where the runner only prints that work has come too late, the name of its test follows. */
export function nameTestInLateMessages(tracker: NodeTracker, { lateWorkMessage }: Runner): Undo {
  if (!lateWorkMessage) return NOTHING_TO_UNDO
  return wrapCalls('process.stderr.write', tracker.node.process.stderr, 'write', (write, args) => {
    const written = write(...args)
    const test = typeof args[0] === 'string' && lateWorkMessage.test(args[0]) && tracker.currentOrigin?.test
    if (test && test.hasEnded) write(`${outlivedNote(test)}\n`)
    return written
  })
}

/** Node announces a rejection that nobody hears a second time, as an uncaught exception. */
let lastPrinted: { exception: unknown } | undefined

/** Adds the note to the exception in `args`, which then goes on to the listeners. */
function nameTest(
  tracker: NodeTracker,
  event: UncaughtEvent,
  args: unknown[],
  test: TestOwner | undefined,
): void {
  const [exception] = args
  if (!test || (lastPrinted && lastPrinted.exception === exception)) return
  const error =
    readString(exception, 'message') === undefined ? new Error(describeValue(exception)) : exception
  args[0] = withNote(error, outlivedNote(test))

  // Between Jest's files nobody listens, so Node is about to print the original exception and exit.
  if (tracker.node.process.listenerCount(event) === 0) {
    tracker.node.process.stderr.write(`\n${outlivedNote(test)}\n`)
    lastPrinted = { exception }
  }
}

/** With no work pending, an `import()` may still fail. Hearing that takes no async hook. */
function startLightWatch(tracker: NodeTracker): Undo {
  processSource.beforeRunner = (event, args, origin) => nameTest(tracker, event, args, origin?.test)
  return undoAll([() => (processSource.beforeRunner = undefined), watchProcess(tracker)])
}

/** While work is pending, the async hook stays on, so that what this work starts is known too. */
const startFullWatch = (tracker: NodeTracker, runner: Runner): Undo =>
  undoAll([
    nameTestInLateMessages(tracker, runner),
    tracker.install(),
    hideMarksOfNewPromises(tracker.node),
    startLightWatch(tracker),
  ])

/** Call it when the guard of a later file takes over. */
export function stopWatchingLateWork(): void {
  thread.stopWatch?.()
  thread.stopWatch = undefined
}

function whenIdle(leftovers: Leftovers, callback: () => void): void {
  if (leftovers.pending().length === 0) callback()
  else setRealTimeout(() => whenIdle(leftovers, callback), POLL_INTERVAL).unref()
}

/** Watches from the end of a file, for as long as work of any ended file is pending. */
export function watchLateWork(tracker: NodeTracker, runner: Runner, leftovers: Leftovers): void {
  thread.stopWatch = startFullWatch(tracker, runner)
  thread.filesWithWork = (thread.filesWithWork ?? 0) + 1

  function onIdle(): void {
    leftovers.close()
    thread.filesWithWork = (thread.filesWithWork ?? 1) - 1
    if (thread.filesWithWork > 0 || !thread.stopWatch) return
    stopWatchingLateWork()
    // Any patch of `process` would keep a sandbox alive.
    if (!runner.hasSandboxes) thread.stopWatch = startLightWatch(tracker)
  }
  // After a turn, Jest has closed its DOM, which clears the timers of that DOM.
  void nextTurn().then(() => whenIdle(leftovers, onIdle))
}

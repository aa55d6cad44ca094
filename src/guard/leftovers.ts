import { type CallSite, callSite } from '../core/base/call-site'
import { creatorsOf, type RawFrame } from '../core/base/raw-frames'
import type { Deadline } from '../core/base/real-timers'
import { unfinishedError } from '../core/verdict/unfinished'
import { isFrameOf } from '../watch/libraries'
import { listenOnWindow } from '../watch/window/errors'
import type { TestOwner, WorkLog } from '../watch/work/origin'
import { isTimer, type Work } from '../watch/work/work'
import type { Settings } from './policy/settings'
import type { Runner } from './runner'

interface Leftover {
  work: Work
  test: TestOwner
  /** Where a timer was set. */
  setAt: CallSite | undefined
  /** A cache, since the frames of `setAt` can be read only once. */
  frames?: RawFrame[]
}

const isCallerOfTimer = (frame: RawFrame): boolean =>
  !/^node:(?:internal\/)?timers/.test(frame.file) && !isFrameOf('spy', frame)

/** The work that the tests of a file have started and that may still throw. */
export class Leftovers implements WorkLog {
  #all: Leftover[] | undefined = []

  constructor(
    readonly settings: Settings,
    readonly runner: Runner,
  ) {}

  #mayFail(type: string): boolean {
    return this.settings.leftovers === 'fail' && isTimer(type)
  }

  siteFor(type: string): CallSite | undefined {
    return this.#mayFail(type) ? callSite(100) : undefined
  }

  add(work: Work, test: TestOwner): void {
    const needsStack =
      this.settings.leftovers === 'leave'
        ? this.runner.alwaysSetsTimers && work.type === 'Timeout'
        : isTimer(work.type)
    this.#all?.push({ work, test, setAt: needsStack ? callSite() : undefined })
    // A beforeEach may have set up a new DOM. Vitest has no hook between that and the test, but sets a timer there.
    listenOnWindow()
  }

  /** Whether Node has set this timer for itself, as for a socket, or the runner has. */
  #isForeign(leftover: Leftover): boolean {
    if (!leftover.setAt) return leftover.work.seemsInternal === true
    leftover.frames ??= creatorsOf(leftover.setAt)
    const { file = '' } = leftover.frames.find(isCallerOfTimer) ?? {}
    return file.startsWith('node:') || this.runner.files.test(file)
  }

  /** What is under way, and the timers that have yet to fire. */
  pending(): Leftover[] {
    const isPending = ({ type, state }: Work): boolean =>
      isTimer(type) ? state !== 'ended' : state === 'running'
    return this.#all?.filter(leftover => isPending(leftover.work) && !this.#isForeign(leftover)) ?? []
  }

  forgetEnded(): void {
    this.#all = this.#all?.filter(({ work }) => work.state !== 'ended')
  }

  /** Whether some work is under way, or due by `deadline`. With `test`, only that which it awaits in a browser. */
  isBusy(deadline: Deadline, test?: TestOwner): boolean {
    this.forgetEnded()
    const counts = (one: Leftover): boolean => !test || (one.test === test && !one.work.recurs)
    return this.pending().some(
      one => counts(one) && one.work.state === 'running' && one.work.isDueBy(deadline),
    )
  }

  /** Cancels the pending timers. Returns the tests that fail for that, each with a list of its timers. */
  cancel(): [TestOwner, Error][] {
    if (this.settings.leftovers === 'leave') return []
    const timers = this.pending().filter(({ work }) => isTimer(work.type))
    const failing = timers.filter(({ work }) => this.#mayFail(work.type) && work.state === 'running')
    // The lists are made first, since a cancelled timer forgets its delay.
    const lists = [...new Set(failing.map(({ test }) => test))].map((test): [TestOwner, Error] => {
      const ofTest = failing.filter(one => one.test === test).map(({ work }) => work)
      return [test, unfinishedError(ofTest, true, this.settings.wait)]
    })
    for (const { work } of timers) work.cancel()
    return lists
  }

  /** Notes on each test what it has pending. Call it once the timers that are to be cancelled have been. */
  noteLeftBehind(): void {
    for (const { work, test } of this.pending()) {
      const left = (test.leftBehind ??= { hasTimers: false, other: undefined })
      if (isTimer(work.type)) left.hasTimers = true
      else left.other ??= work.describe()
    }
  }

  /** Notes no more work. */
  close(): void {
    this.#all = undefined
  }
}

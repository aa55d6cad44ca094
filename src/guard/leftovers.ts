import { type CallSite, callSite, creatorsOf } from '../core/base/call-site'
import type { Frame } from '../core/base/frames'
import { Array } from '../core/base/intrinsics'
import type { Deadline } from '../core/base/real-timers'
import { unfinishedError } from '../core/verdict/unfinished'
import { isFrameOf } from '../watch/libraries'
import { followWindow } from '../watch/window/errors'
import type { TestOwner } from '../watch/work/origin'
import { isTimer, type Work } from '../watch/work/work'
import { WorkList } from '../watch/work/work-list'
import type { Settings } from './policy/settings'
import type { Runner } from './runner'

const isCallerOfTimer = (frame: Frame): boolean =>
  !/^node:(?:internal\/)?timers/.test(frame.file) && !isFrameOf('spy', frame)

/** The work that the tests of a file have started and that may still throw. */
export class Leftovers extends WorkList<TestOwner> {
  /** Where each timer was set. A site gives way to its frames, since those can be read only once. */
  readonly #setAt = new WeakMap<Work, CallSite | Frame[]>()

  constructor(
    readonly settings: Settings,
    readonly runner: Runner,
  ) {
    super()
  }

  #mayFail(type: string): boolean {
    return this.settings.leftovers === 'fail' && isTimer(type)
  }

  siteFor(type: string): CallSite | undefined {
    return this.#mayFail(type) ? callSite(100) : undefined
  }

  override add(work: Work, test: TestOwner): void {
    const needsStack =
      this.settings.leftovers === 'leave'
        ? this.runner.alwaysSetsTimers && work.type === 'Timeout'
        : isTimer(work.type)
    if (needsStack) this.#setAt.set(work, callSite())
    super.add(work, test)
    // A beforeEach may have set up a new DOM. Vitest has no hook between that and the test, but sets a timer there.
    followWindow()
  }

  /** Whether Node has set this timer for itself, as for a socket, or the runner has. */
  #isForeign(work: Work): boolean {
    const setAt = this.#setAt.get(work)
    if (!setAt) return work.seemsInternal === true
    const frames = Array.isArray(setAt) ? setAt : creatorsOf(setAt)
    this.#setAt.set(work, frames)
    const { file = '' } = frames.find(isCallerOfTimer) ?? {}
    return file.startsWith('node:') || this.runner.files.test(file)
  }

  /** What is under way, and the timers that have yet to fire. */
  pending(): { work: Work; test: TestOwner }[] {
    return this.prune().filter(
      ({ work }) => (isTimer(work.type) || work.state === 'running') && !this.#isForeign(work),
    )
  }

  /** Whether some work is under way, or due by `deadline`. With `only`, just what that test awaits in a browser. */
  isBusy(deadline: Deadline, only?: TestOwner): boolean {
    return this.pending()
      .filter(({ work, test }) => !only || (test === only && !work.recurs))
      .some(({ work }) => work.state === 'running' && work.isDueBy(deadline))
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
}

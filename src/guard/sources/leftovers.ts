import { type CallSite, callSite } from '../../core/base/frames'
import { creatorsOf, type RawFrame } from '../../core/base/raw-frames'
import { clearRealImmediate, clearRealTimeout, waitWhile } from '../../core/base/real-timers'
import { read } from '../../core/base/values'
import { describeWork, unfinishedError } from '../../core/observe/background/unfinished'
import { isFrameOf } from '../../core/observe/libraries'
import { listenOnWindow } from '../../core/observe/window/listener'
import type { TestOwner, WorkLog } from '../../core/observe/work/origin'
import type { Work } from '../../core/observe/work/work'
import { WorkList } from '../../core/observe/work/work-list'
import { isDueBy, stateOf } from '../../core/observe/work/work-state'
import type { Settings } from '../policy/settings'
import type { Runner } from './runner'

interface TestWork extends Work {
  test: TestOwner
  /** Where a timer was set. */
  setAt: CallSite | undefined
  /** A cache, since the frames of `setAt` can be read only once. */
  frames?: RawFrame[]
}

const isTimer = (type: string): boolean => type === 'Timeout' || type === 'Immediate'

const isCallerOfTimer = (frame: RawFrame): boolean =>
  !/^node:(?:internal\/)?timers/.test(frame.file) && !isFrameOf('spy', frame)

/** The work that the tests of a file have started and that may still throw. */
export class Leftovers implements WorkLog {
  #work: WorkList<TestWork> | undefined = new WorkList()

  constructor(
    readonly settings: Settings,
    readonly runner: Runner<never>,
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
    this.#work?.add({ ...work, test, setAt: needsStack ? callSite() : undefined })
    // A beforeEach may have set up a new DOM. Vitest has no hook between that and the test, but sets a timer there.
    listenOnWindow()
  }

  /** Whether Node has set this timer for itself, as for a socket, or the runner has. */
  #isForeign(work: TestWork): boolean {
    // Without a stack, Node's timers are known by being unreferenced and having a callback from outside Jest's sandbox.
    if (!work.setAt)
      return stateOf(work) === 'idle' && !(read(work.resource, '_onTimeout') instanceof Function)
    work.frames ??= creatorsOf(work.setAt)
    const { file = '' } = work.frames.find(isCallerOfTimer) ?? {}
    return file.startsWith('node:') || this.runner.files.test(file)
  }

  /** What is under way, and the timers that have yet to fire. */
  pending(): TestWork[] {
    const all = this.#work?.pending() ?? []
    return all.filter(work => (isTimer(work.type) || stateOf(work) === 'running') && !this.#isForeign(work))
  }

  forgetEnded(): void {
    this.#work?.forgetEnded()
  }

  /** Waits as long as the settings say, but only while some work is under way or due by then. */
  async settle(): Promise<void> {
    const poll = (deadline: object): boolean => {
      this.forgetEnded()
      return this.pending().some(work => stateOf(work) === 'running' && isDueBy(work, deadline))
    }
    await waitWhile(poll, this.settings.wait)
  }

  /** Cancels the pending timers. Returns the tests that fail for that, each with a list of its timers. */
  cancel(): [TestOwner, Error][] {
    if (this.settings.leftovers === 'leave') return []
    const timers = this.pending().filter(({ type }) => isTimer(type))
    const failing = timers.filter(work => this.#mayFail(work.type) && stateOf(work) === 'running')
    // The lists are made first, since a cancelled timer forgets its delay.
    const lists = [...new Set(failing.map(work => work.test))].map((test): [TestOwner, Error] => {
      const ofTest = failing.filter(work => work.test === test)
      return [test, unfinishedError(ofTest, true, this.settings.wait)]
    })
    timers.forEach(cancelTimer)
    return lists
  }

  /** Notes on each test what it has pending. Call it once the timers that are to be cancelled have been. */
  noteLeftBehind(): void {
    for (const work of this.pending()) {
      const left = (work.test.leftBehind ??= { hasTimers: false, other: undefined })
      if (isTimer(work.type)) left.hasTimers = true
      else left.other ??= describeWork(work)
    }
  }

  /** Notes no more work. */
  close(): void {
    this.#work = undefined
  }
}

function cancelTimer({ type, resource }: Work): void {
  // The placeholder of an animation frame knows how to cancel that frame.
  const cancelCallback = read(resource, 'cancelCallback') as (() => void) | undefined
  cancelCallback?.()
  if (type === 'Immediate') clearRealImmediate(resource as NodeJS.Immediate)
  else clearRealTimeout(resource as NodeJS.Timeout)
}

import { type CallSite, callSite } from '../core/base/frames'
import { creatorsOf } from '../core/base/raw-frames'
import { waitWhile } from '../core/base/real-timers'
import type { Work } from '../core/observe/work/work'
import { WorkList } from '../core/observe/work/work-list'
import { isDueBy } from '../core/observe/work/work-state'

const MAX_WAIT = 100

/** The work that the tests of a file have started and that may still throw. */
export class Leftovers {
  readonly #work = new WorkList()
  /** Who set each timer, until it has been read. */
  readonly #setters = new WeakMap<Work, CallSite | boolean>()
  #isClosed = false

  /** `runnerFiles` is for a runner that sets timers of its own in the course of a test. */
  constructor(readonly runnerFiles: RegExp | undefined) {}

  add(work: Work): void {
    if (this.#isClosed) return
    this.#work.add(work)
    if (this.runnerFiles && work.type === 'Timeout') this.#setters.set(work, callSite())
  }

  forgetEnded(): void {
    this.#work.thatIs('running')
  }

  #isRunners(work: Work): boolean {
    const setter = this.#setters.get(work) ?? false
    if (typeof setter === 'boolean') return setter
    const { file = '' } = creatorsOf(setter).find(frame => !frame.file.startsWith('node:')) ?? {}
    const isRunners = this.runnerFiles?.test(file) === true
    this.#setters.set(work, isRunners)
    return isRunners
  }

  /** Waits briefly, and only while some of it is under way or due by then. */
  async settle(): Promise<void> {
    const isBusy = (deadline: object): boolean =>
      this.#work.thatIs('running').some(work => isDueBy(work, deadline) && !this.#isRunners(work))
    await waitWhile(isBusy, MAX_WAIT)
  }

  close(): void {
    this.#isClosed = true
    this.#work.clear()
  }
}

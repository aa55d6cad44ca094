import { type CallSite, callSite } from '../core/base/frames'
import { creatorsOf, type RawFrame } from '../core/base/raw-frames'
import { clearRealImmediate, clearRealTimeout, waitWhile } from '../core/base/real-timers'
import { read } from '../core/base/values'
import type { Work } from '../core/observe/work/work'
import { WorkList } from '../core/observe/work/work-list'
import { isDueBy, stateOf } from '../core/observe/work/work-state'
import type { Settings } from './settings'

interface Started<Test> extends Work {
  test: Test
  /** Who set a timer. Its frames can be read only once. */
  setter: CallSite | undefined
  frames?: RawFrame[]
}

const isTimer = (type: string): boolean => type === 'Timeout' || type === 'Immediate'

/** The work that the tests of a file have started and that may still throw. */
export class Leftovers<Test> {
  #work: WorkList<Started<Test>> | undefined = new WorkList()

  /** `runnerFiles` is for a runner that sets timers of its own in the course of a test. */
  constructor(
    readonly settings: Settings,
    readonly runnerFiles: RegExp | undefined,
  ) {}

  mayFail(type: string): boolean {
    return this.settings.leftovers === 'fail' && isTimer(type)
  }

  add(work: Work, test: Test): void {
    const needsSetter = this.mayFail(work.type) || (this.runnerFiles && work.type === 'Timeout')
    this.#work?.add({ ...work, test, setter: needsSetter ? callSite() : undefined })
  }

  /** Whether it is a timer of Node's own, as for a socket, or of the runner. */
  #isForeign(work: Started<Test>): boolean {
    // Without a stack: Node's own are unreferenced, and their callbacks come from outside Jest's sandbox.
    if (!work.setter)
      return stateOf(work) === 'idle' && !(read(work.resource, '_onTimeout') instanceof Function)
    work.frames ??= creatorsOf(work.setter)
    const { file = '' } = work.frames.find(frame => !/^node:(?:internal\/)?timers/.test(frame.file)) ?? {}
    return file.startsWith('node:') || this.runnerFiles?.test(file) === true
  }

  /** What is under way, and the timers that have yet to fire. */
  pending(): Started<Test>[] {
    const all = this.#work?.pending() ?? []
    return all.filter(work => (isTimer(work.type) || stateOf(work) === 'running') && !this.#isForeign(work))
  }

  forgetEnded(): void {
    this.#work?.forgetEnded()
  }

  /** Waits, but only while some of it is under way or due by then. */
  async settle(): Promise<void> {
    const isBusy = (deadline: object): boolean =>
      this.pending().some(work => stateOf(work) === 'running' && isDueBy(work, deadline))
    await waitWhile(isBusy, this.settings.wait)
  }

  /** Cancels the pending timers. Before that, `onFailing` gets those that a test is to fail for. */
  cancel(onFailing: (test: Test, timers: Work[]) => void): void {
    if (this.settings.leftovers === 'leave') return
    const timers = this.pending().filter(({ type }) => isTimer(type))
    const failing = timers.filter(work => this.mayFail(work.type) && stateOf(work) === 'running')
    const failingOf = (test: Test): Work[] => failing.filter(work => work.test === test)
    for (const test of new Set(failing.map(work => work.test))) onFailing(test, failingOf(test))
    for (const { type, resource } of timers) {
      ;(read(resource, 'cancelCallback') as (() => void) | undefined)?.()
      if (type === 'Immediate') clearRealImmediate(resource as NodeJS.Immediate)
      else clearRealTimeout(resource as NodeJS.Timeout)
    }
  }

  close(): void {
    this.#work = undefined
  }
}

// A smoke test waits for a certain time of doing nothing, so that a slow machine sees what a fast one sees.
import { Math } from '../../core/base/intrinsics'
import { builtin } from '../../core/base/node'
import { now } from '../../core/base/real-timers'

/** A browser does not say how long it was idle. There, what a turn takes beyond this is put down to running code. */
const LONGEST_IDLE_TURN = 50
/** Work that keeps running without a break leaves no idle time, so this much of it is enough. */
const MAX_RUNNING = 10_000

const performance = builtin('perf_hooks', 'performance')?.performance
const utilization = performance?.eventLoopUtilization.bind(performance)

export class IdleLimit {
  #runningLeft = MAX_RUNNING
  #last = { time: now(), idle: utilization?.().idle }

  /** `idleLeft` is in milliseconds. */
  constructor(public idleLeft: number) {}

  /** Call it in each turn of the wait. The time since the last call is taken off only if it `counts`. */
  update(counts: boolean): void {
    const before = this.#last
    const { time, idle } = (this.#last = { time: now(), idle: utilization?.().idle })
    if (!counts) return
    const passed = time - before.time
    const wasIdle = idle === undefined ? Math.min(passed, LONGEST_IDLE_TURN) : idle - Number(before.idle)
    this.idleLeft -= wasIdle
    this.#runningLeft -= passed - wasIdle
  }

  get isReached(): boolean {
    return this.idleLeft <= 0 || this.#runningLeft <= 0
  }
}

import { threadGlobal } from '../core/base/node'
import type { UncaughtEvent } from '../core/observe/work/uncaught'
import type { Runner } from './runner'

/** Those who listen for stray exceptions on the thread's `process`. */
export class ProcessListeners {
  readonly #process: NodeJS.EventEmitter = threadGlobal().process
  readonly #putBy = new WeakMap<object, object | undefined>()
  readonly #onNew = (_: string, listener: object): unknown => this.#putBy.set(listener, this.askingTest())

  constructor(
    readonly runner: Runner<never>,
    readonly askingTest: () => object | undefined,
  ) {
    this.#process.on('newListener', this.#onNew)
  }

  /** Tells all but the runner. If that would have kept quiet, returns the test that added each listener, if any did. */
  tellOthers(event: UncaughtEvent, args: unknown[]): (object | undefined)[] {
    const listeners = this.#process.listeners(event)
    const ofRunner = listeners.find(({ name }) => this.runner.listener.test(name))
    let runnerReports = false
    for (const listener of this.#process.rawListeners(event)) {
      if (listener !== ofRunner) Reflect.apply(listener, this.#process, args)
      else runnerReports = !this.runner.yieldsToListeners || this.#process.listenerCount(event) === 1
    }
    return runnerReports ? [] : listeners.map(listener => this.#putBy.get(listener))
  }

  stop(): void {
    this.#process.off('newListener', this.#onNew)
  }
}

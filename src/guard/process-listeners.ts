import { threadGlobal } from '../core/base/node'
import type { UncaughtEvent } from '../core/observe/work/uncaught'

/** Knows who else listens for stray exceptions on the thread's `process`. */
export class ProcessListeners {
  readonly #process: NodeJS.EventEmitter = threadGlobal().process
  readonly #ofRunner = new Set(
    ['uncaughtException', 'unhandledRejection'].map(event => this.#process.listeners(event)[0]),
  )
  readonly #putBy = new WeakMap<object, object | undefined>()
  readonly #handledLate = new WeakSet<object>()
  readonly #own: [event: string, listener: (first: object, second: object) => void][]

  constructor(askingTest: () => object | undefined) {
    this.#own = [['newListener', (_, listener) => this.#putBy.set(listener, askingTest())]]
    // A runner that listens for this, as Jest 30 does, forgives a rejection that gets its handler late.
    if (this.#process.listenerCount('rejectionHandled') > 0)
      this.#own.push(['rejectionHandled', promise => this.#handledLate.add(promise)])
    for (const [event, listener] of this.#own) this.#process.on(event, listener)
  }

  /** Whether anyone but the runner is to hear the event. Vitest then keeps quiet by itself. */
  hasOthers(event: UncaughtEvent): boolean {
    return this.#process.listeners(event).some(listener => !this.#ofRunner.has(listener))
  }

  hasOneOf(test: object, event: UncaughtEvent): boolean {
    return this.#process.listeners(event).some(listener => this.#putBy.get(listener) === test)
  }

  wasHandled(promise: object): boolean {
    return this.#handledLate.has(promise)
  }

  stop(): void {
    for (const [event, listener] of this.#own) this.#process.off(event, listener)
  }
}

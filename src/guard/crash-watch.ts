import { nodeProcess } from '../core/base/node'
import { throwsObstacle, type ThrowListener, unwatchThrows, watchThrows } from '../core/observe/throws/throws'
import { usageError } from '../core/verdict/verdict'

// Each exception costs about a millisecond, and some tests throw tens of thousands.
const MAX_EXCEPTIONS = 50

/** Looks for crashes, within a bound for each test. */
export class CrashWatch {
  #exceptionsLeft = MAX_EXCEPTIONS
  readonly #cutShort = new Set<object>()
  readonly #listener: ThrowListener

  constructor(onCrash: (exception: unknown) => void, runningTests: ReadonlySet<object>) {
    this.#listener = look => {
      const thrown = look('crashes')
      if (thrown?.kind === 'crash') onCrash(thrown.exception)
      if (--this.#exceptionsLeft > 0) return
      this.stop()
      for (const test of runningTests) this.#cutShort.add(test)
    }
  }

  /** Starts, or goes on with a fresh bound. */
  start(): void {
    const obstacle = throwsObstacle()
    if (obstacle)
      throw usageError(`To see crashes, the guard ${obstacle} Write configureGuard({ crashes: false }).`)
    this.#exceptionsLeft = MAX_EXCEPTIONS
    watchThrows(this.#listener)
  }

  stop(): void {
    unwatchThrows(this.#listener)
  }

  tellOfBound(file: string): void {
    const { size } = this.#cutShort
    if (size === 0) return
    nodeProcess?.stderr.write(
      `expect-no-throw: in ${size} ${size === 1 ? 'test' : 'tests'} of ${file}, the guard stopped looking for crashes after ${MAX_EXCEPTIONS} exceptions.\n`,
    )
  }
}

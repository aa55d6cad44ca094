import { nodeProcess } from '../core/base/node'
import { throwsObstacle, type ThrowListener, unwatchThrows, watchThrows } from '../core/observe/throws/throws'
import { usageError } from '../core/verdict/verdict'

// A pause costs time for each frame of its stack, and some tests throw tens of thousands of exceptions.
const MAX_FRAMES = 14_000
const HOOK = 'a hook after the last test'

/** Looks for crashes, within a bound for each test. */
export class CrashWatch {
  #framesLeft = MAX_FRAMES
  readonly #cutShort = new Set<string>()
  readonly #listener: ThrowListener

  constructor(onCrash: (exception: unknown) => void, runningTests: () => string[]) {
    this.#listener = (look, { depth, isPolled }) => {
      const thrown = look('crashes')
      if (thrown?.kind === 'crash') onCrash(thrown.exception)
      // How often a poller tries depends on the machine.
      if (!isPolled) this.#framesLeft -= depth
      if (this.#framesLeft > 0) return
      this.stop()
      const titles = runningTests()
      for (const title of titles.length > 0 ? titles : [HOOK]) this.#cutShort.add(title)
    }
  }

  /** Starts, or goes on with a fresh bound. `title` is that of the test which begins. */
  start(title?: string): void {
    const obstacle = throwsObstacle()
    if (obstacle)
      throw usageError(`To see crashes, the guard ${obstacle} Write configureGuard({ crashes: false }).`)
    if (title && this.#cutShort.delete(HOOK)) this.#cutShort.add(`a hook before ${title}`)
    this.#framesLeft = MAX_FRAMES
    watchThrows(this.#listener)
  }

  stop(): void {
    unwatchThrows(this.#listener)
  }

  tellOfBound(file: string): void {
    if (this.#cutShort.size === 0) return
    nodeProcess?.stderr.write(
      `expect-no-throw: in ${file}, so many exceptions were thrown that the guard stopped looking for crashes for the rest of: ${[...this.#cutShort].join(', ')}\n`,
    )
  }
}

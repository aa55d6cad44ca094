// A pause of the debugger costs time for each frame of its stack, and some tests throw tens of thousands of exceptions.
const MAX_FRAMES = 12_000
const HOOK = 'a hook after the last test'

/** Counts the frames of the exceptions of one test, and remembers where there were too many. */
export class ExceptionLimit {
  #framesLeft = MAX_FRAMES
  readonly #reachedIn = new Set<string>()

  /** Starts to count anew. `title` is that of the test which begins, if one does. */
  reset(title?: string): void {
    if (title && this.#reachedIn.delete(HOOK)) this.#reachedIn.add(`a hook before "${title}"`)
    this.#framesLeft = MAX_FRAMES
  }

  count(frames: number, running: Set<{ title: string }>): void {
    this.#framesLeft -= frames
    if (!this.isReached) return
    if (running.size === 0) this.#reachedIn.add(HOOK)
    for (const { title } of running) this.#reachedIn.add(`"${title}"`)
  }

  get isReached(): boolean {
    return this.#framesLeft <= 0
  }

  /** The line to print at the end of `file`, if the limit was reached there. */
  noticeFor(file: string): string | undefined {
    if (this.#reachedIn.size === 0) return undefined
    return `expect-no-throw: in ${file}, so many exceptions were thrown that the guard stopped looking for crashes for the rest of: ${[...this.#reachedIn].join(', ')}\n`
  }
}

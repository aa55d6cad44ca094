import { MAX_PAUSED_FRAMES } from '../watch/inspector/session'

const MAX_NAMES = 3
const MAX_TITLE_LENGTH = 80
const HOOK = 'a hook after the last test'

const quoted = (title: string): string =>
  `"${title.length > MAX_TITLE_LENGTH ? `${title.slice(0, MAX_TITLE_LENGTH)}…` : title}"`

/** Counts the frames of the exceptions of one test, and remembers where there were too many. */
export class ExceptionLimit {
  #framesLeft = MAX_PAUSED_FRAMES
  readonly #reachedIn = new Set<string>()

  /** Starts to count anew. `title` is that of the test which begins, if one does. */
  reset(title?: string): void {
    if (title && this.#reachedIn.delete(HOOK)) this.#reachedIn.add(`a hook before ${quoted(title)}`)
    this.#framesLeft = MAX_PAUSED_FRAMES
  }

  count(frames: number, running: readonly { title: string }[]): void {
    this.#framesLeft -= frames
    if (!this.isReached) return
    if (running.length === 0) this.noteReached(undefined)
    for (const { title } of running) this.noteReached(title)
  }

  /** `title` is that of the test in which it happened, if it was in one. */
  noteReached(title: string | undefined): void {
    this.#reachedIn.add(title === undefined ? HOOK : quoted(title))
  }

  get isReached(): boolean {
    return this.#framesLeft <= 0
  }

  /** The line to print at the end of `file`, if the limit was reached there. */
  noticeFor(file: string, isInstrumented: boolean): string | undefined {
    if (this.#reachedIn.size === 0) return undefined
    const names = [...this.#reachedIn].slice(0, MAX_NAMES).join(', ')
    const more = this.#reachedIn.size > MAX_NAMES ? ` and ${this.#reachedIn.size - MAX_NAMES} more` : ''
    const what = isInstrumented ? 'had only the plugin' : 'stopped looking for crashes'
    return `in ${file}, the guard reached its exception limit, and ${what} for the rest of: ${names}${more}`
  }
}

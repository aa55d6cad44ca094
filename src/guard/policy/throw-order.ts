import { readData } from '../../core/base/values'

const MAX_MESSAGES = 1000

const firstLineOf = (message: string): string => message.split('\n', 1)[0] ?? ''

/**
 * The order in which exceptions were thrown, which may differ from that in which they come to light. It goes by
 * their messages, since the debugger is cheap only with text, and Vitest keeps only a copy of a test's error.
 */
export class ThrowOrder {
  readonly #firstThrows = new Map<string, number>()
  #count = 0

  /** User code has thrown an exception with this message. */
  note(message: string): void {
    const key = firstLineOf(message)
    if (key && !this.#firstThrows.has(key) && this.#firstThrows.size < MAX_MESSAGES)
      this.#firstThrows.set(key, ++this.#count)
  }

  /** When `exception` was first thrown, if user code has thrown it. */
  of(exception: unknown): number | undefined {
    const message = readData(exception, 'message')
    return typeof message === 'string' ? this.#firstThrows.get(firstLineOf(message)) : undefined
  }

  now(): number {
    return ++this.#count
  }

  clear(): void {
    this.#firstThrows.clear()
  }
}

import type { expect } from 'vitest'
import type { BackgroundOptions, Named, Options, SmokeTestOptions } from '../core/base/types'
import type { expectNoThrow } from '../matchers/functions'
import type { MatcherAnswer } from '../matchers/matcher-types'

/** Each entry names this type, so that its declarations load those below. */
export type CountedExpectNoThrow = typeof expectNoThrow

// `Matchers` has one type parameter in Vitest 3 and 4, and two in 5. A declaration with none merges
// with all three, so the subject and the result type are read off the assertion instead.
type AssertionOn<S> = ReturnType<typeof expect<S>>
type SubjectOf<A> = A extends AssertionOn<infer S> ? S : unknown
type ResultOf<A> = A extends { toBeNull(): infer Result } ? Result : void
type Answer<A, B> = MatcherAnswer<ResultOf<A>, SubjectOf<A>, B>

export interface VitestMatchers {
  /**
   * The same as `toNotThrow` with nothing named: options may come first.
   *
   * @example
   * await expect(autosave).toNotThrow({ background: true })
   */
  toNotThrow<A, B extends boolean>(this: A, options: BackgroundOptions<B>): Answer<A, B>
  /**
   * Passes if the function returns, fails if it throws `named` (or anything, with nothing named), and errors if
   * it throws something else. Await it if the subject is async.
   *
   * @example
   * expect(() => save(draft)).toNotThrow(DiskFullError)
   */
  toNotThrow<A, B extends boolean = false>(this: A, named?: Named, options?: Options<B>): Answer<A, B>
  /**
   * The verdict of `toNotThrow` for a promise or a function, always as a promise.
   *
   * @example
   * await expect(upload(draft)).toNotReject({ code: 'ECONNRESET' })
   */
  toNotReject(named?: Named, options?: Options): Promise<void>
  /**
   * A smoke test. It runs the function and waits for the work that it starts. Whatever is thrown, goes
   * unhandled, crashes behind a `catch` or is handed to `console.error` as an Error has the verdict of
   * `toNotThrow`.
   *
   * @example
   * await expect(() => render(<Profile />)).toRunCleanly()
   */
  toRunCleanly(named?: Named, options?: SmokeTestOptions | string): Promise<void>
  /**
   * Passes if the function returns or throws `allowed`, and fails on any other exception.
   *
   * @example
   * expect(() => JSON.parse(input)).toNotThrowExcept(SyntaxError)
   */
  toNotThrowExcept<A, B extends boolean = false>(this: A, allowed: Named, options?: Options<B>): Answer<A, B>
}

declare module 'vitest' {
  interface Matchers extends VitestMatchers {}
}

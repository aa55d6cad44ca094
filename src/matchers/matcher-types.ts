import type { Named, Options, Timed } from './types'

/** What a matcher gives for subject `S`. `Result` is the runner's own result type: a promise after `.resolves`. */
export type MatcherAnswer<Result, S, O> = Result extends Promise<unknown> ? Result : Timed<S, O, void>

export interface NoThrowMatchers<Result, S> {
  /**
   * Passes if the function returns, fails if it throws `named` (or anything, with nothing named), and
   * errors if it throws something else. Await it if the subject is async.
   */
  toNotThrow<const O extends Options = undefined>(named?: Named, options?: O): MatcherAnswer<Result, S, O>
  /** The verdict of `toNotThrow` for a promise or a function, always as a promise. */
  toNotReject(named?: Named, options?: Options): Promise<void>
  /** Passes if the function returns or throws `allowed`, and fails on any other exception. */
  toNotThrowExcept<const O extends Options = undefined>(
    allowed: Named,
    options?: O,
  ): MatcherAnswer<Result, S, O>
}

import type { BackgroundOptions, Named, Options, SmokeTestOptions, Timed } from '../core/base/types'

/** What a matcher gives for subject `S`. `Result` is the runner's own result type: a promise after `.resolves`. */
export type MatcherAnswer<Result, S, B> = Result extends Promise<unknown> ? Result : Timed<S, B, void>

export interface NoThrowMatchers<Result, S> {
  /**
   * The same as `toNotThrow` with nothing named: options may come first.
   *
   * @example
   * await expect(autosave).toNotThrow({ background: true })
   */
  toNotThrow<B extends boolean>(options: BackgroundOptions<B>): MatcherAnswer<Result, S, B>
  /**
   * Passes if the function returns, fails if it throws `named` (or anything, with nothing named), and errors if
   * it throws something else. Await it if the subject is async.
   *
   * @example
   * expect(() => save(draft)).toNotThrow(DiskFullError)
   */
  toNotThrow<B extends boolean = false>(named?: Named, options?: Options<B>): MatcherAnswer<Result, S, B>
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
   * `toNotThrow`. So has an HTTP answer of 500 or more, and an exit code other than 0.
   *
   * @example
   * await expect(() => request(app).get('/users')).toRunCleanly()
   */
  toRunCleanly(named?: Named, options?: SmokeTestOptions | string): Promise<void>
  /**
   * Passes if the function returns or throws `allowed`, and fails on any other exception.
   *
   * @example
   * expect(() => JSON.parse(input)).toNotThrowExcept(SyntaxError)
   */
  toNotThrowExcept<B extends boolean = false>(
    allowed: Named,
    options?: Options<B>,
  ): MatcherAnswer<Result, S, B>
}

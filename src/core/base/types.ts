type ExceptionClass = abstract new (...args: never[]) => unknown

// The type is taken from a method so that `(error: HttpError) => …` is accepted as well as `unknown`.
type Predicate = { test(thrown: unknown): unknown }['test']

interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean
}

/** Names an exception: by class, message, instance, fields, asymmetric matcher or predicate, or a list of those. */
export type Named =
  | ExceptionClass
  | string
  | RegExp
  | Error
  | AsymmetricMatcher
  | Predicate
  | { readonly [field: string]: unknown }
  | readonly Named[]

export interface NoThrowOptions {
  /**
   * The test's intent. It leads the verdict's text.
   *
   * @example
   * expect(() => save(draft)).toNotThrow(DiskFullError, { message: 'a draft fits on the disk' })
   */
  message?: string | undefined
  /**
   * Leave out subclasses of a named class.
   *
   * @example
   * expect(load).toNotThrow(HttpError, { exact: true })
   */
  exact?: boolean | undefined
  /**
   * Also cover the work that the function starts and does not return. Makes the check async. Node only.
   *
   * @example
   * await expect(autosave).toNotThrow({ background: true })
   */
  background?: boolean | undefined
  /**
   * How long `background` waits, or `toRunCleanly` waits idle, in milliseconds. Default: 1000.
   *
   * @example
   * await expect(sendReminders).toRunCleanly({ timeout: 3000 })
   */
  timeout?: number | undefined
  /**
   * With `background`: work still running at `timeout` is no error, and later timers are not waited for.
   *
   * @example
   * await expect(fillCache).toNotThrow({ background: true, allowPending: true })
   */
  allowPending?: boolean | undefined
  /**
   * Whether an exception that the DOM reports on the window counts as thrown. Default: true.
   *
   * @example
   * expect(() => brokenButton.click()).toNotThrow({ reported: false })
   */
  reported?: boolean | undefined
  /**
   * What counts even if something catches it. With `true`, each crash and the named exception do. With `'all'`,
   * so does every Error that reaches your code. In a browser it needs the plugin.
   *
   * @example
   * await expect(sendReminders).toRunCleanly({ caught: 'all' })
   */
  caught?: boolean | 'all' | undefined
  /**
   * Excuses an exception that is caught or logged, and the failed result that it is behind. It excuses nothing
   * that escapes.
   *
   * @example
   * await expect(() => render(<App />)).toRunCleanly({ caught: 'all', allow: { status: 401 } })
   */
  allow?: Named | undefined
}

/** The options of `toRunCleanly`, which always watches background work and crashes. */
export type SmokeTestOptions = Omit<NoThrowOptions, 'background' | 'allowPending'>

/** The answer of `checkNoThrow`. */
export type NoThrowResult<Value = unknown> =
  { kind: 'pass'; value: Value } | { kind: 'fail' | 'error'; thrown: unknown }

/** The options, with the type of `background` singled out: it decides whether a check is async. */
export type Options<Background extends boolean = boolean> =
  string | (Omit<NoThrowOptions, 'background'> & { background?: Background | undefined }) | undefined

/** Options that stand first, and whose `background` decides whether the check is async. */
export type BackgroundOptions<Background extends boolean> = Omit<NoThrowOptions, 'background'> & {
  background: Background
}

export type Subject = (() => unknown) | PromiseLike<unknown>

/** What a subject hands over before anything is awaited. */
export type Produced<S> = S extends (...args: never[]) => infer Value ? Value : S

type IfThenable<Value, Later, Now> = Value extends PromiseLike<unknown> ? Later : Now

// A function that returns `never`, or an untyped value, is taken to be sync.
type BySubject<Value, Later, Now> = [Value] extends [never]
  ? Now
  : 0 extends 1 & Value
    ? Now
    : IfThenable<Value, Later, Now>

/** `Answer`, or a promise of it if subject `S` or the option `Background` makes the check async. */
export type Timed<S, Background, Answer> = Background extends true
  ? Promise<Answer>
  : BySubject<Produced<S>, Promise<Answer>, Answer>

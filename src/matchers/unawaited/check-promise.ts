/** Gets the next promise of the chain, and returns the one to hand out in its place. */
type OnChained = <U>(next: Promise<U>, takesBoth: boolean) => Promise<U>

/** A promise that says when it is chained. `await` calls `then` only on a subclass. */
export class Followed<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise
  readonly #chained: OnChained

  constructor(source: Promise<T>, chained: OnChained) {
    super((resolve, reject) => void source.then(resolve, reject))
    void super.then(undefined, () => {})
    this.#chained = chained
  }

  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.#chained(super.then(onFulfilled, onRejected), Boolean(onFulfilled && onRejected))
  }

  // The inherited one passes both handlers to `then`, though it takes neither outcome.
  override finally(onFinally?: (() => void) | null): Promise<T> {
    return this.#chained(super.then().finally(onFinally), false)
  }
}

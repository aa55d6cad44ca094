import { NativePromise, Reflect } from '../../core/base/intrinsics'

/** Hears of every promise that is chained to a check, directly or not. */
export interface ChainListener {
  /** `awaits` is true if both outcomes were asked for at once, as `await` does and the runners' own `then` does not. */
  chained(parent: Promise<unknown>, next: Promise<unknown>, awaits: boolean): void
}

type Handler<Given, Result> = ((given: Given) => Result | PromiseLike<Result>) | null | undefined

// zone.js replaces `then` with one that knows no subclasses, and keeps the original under this name.
const { prototype } = NativePromise
const then = (Reflect.get(prototype, '__zone_symbol__then') ??
  Reflect.get(prototype, 'then')) as Promise<never>['then']

/** A promise that says when it is chained. `await` calls `then` only on a subclass. */
export class CheckPromise<T> extends NativePromise<T> {
  static override get [Symbol.species](): PromiseConstructor {
    return CheckPromise
  }

  #listener: ChainListener | undefined

  reportTo(listener: ChainListener): void {
    this.#listener = listener
  }

  override then<A = T, B = never>(
    onFulfilled?: Handler<T, A>,
    onRejected?: Handler<unknown, B>,
  ): Promise<A | B> {
    return this.#chain(onFulfilled, onRejected, Boolean(onFulfilled && onRejected))
  }

  // The inherited one passes both handlers to `then`, though it takes neither outcome.
  override finally(onFinally?: (() => unknown) | null): Promise<T> {
    const passOn = async (): Promise<T> => {
      await onFinally?.()
      return new NativePromise<T>((resolve, reject) => void then.call(this, resolve, reject))
    }
    return this.#chain(passOn, passOn, false)
  }

  #chain<A, B>(onFulfilled: Handler<T, A>, onRejected: Handler<unknown, B>, awaits: boolean): Promise<A | B> {
    const next = then.call(this, onFulfilled, onRejected) as CheckPromise<A | B>
    next.#listener = this.#listener
    this.#listener?.chained(this, next, awaits)
    return next
  }
}

/** Learns how `promise` ends, without counting as its next link. */
export function listenQuietly(
  promise: Promise<unknown>,
  onEnd: (rejection?: { error: unknown }) => void,
): void {
  void then.call(
    promise,
    () => onEnd(),
    (error: unknown) => onEnd({ error }),
  )
}

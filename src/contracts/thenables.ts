// A postcondition must reach whoever awaits a result, and leave the caller all else that the result can do.
import { isFunction, tagOf } from './kinds'

type Check = (value: unknown) => unknown
type Handler = ((value: unknown) => unknown) | null | undefined

// The bound `then` of a promise that has been checked before reads like a native one.
const hasNativeThen = (promise: { then: unknown }): boolean => String(promise.then).includes('[native code]')

const isPlainPromise = (result: PromiseLike<unknown>): boolean =>
  tagOf(result) === 'Promise' && Object.isExtensible(result) && hasNativeThen(result)

/** It is under way already, so it is checked as it settles, and stays the very object that it was. */
function checkPromise(promise: PromiseLike<unknown>, check: Check): PromiseLike<unknown> {
  const checked = promise.then(check)
  const define = (key: string, value: unknown): unknown =>
    Object.defineProperty(promise, key, { value, writable: true, configurable: true })
  // `await` calls `then` only if the constructor is not Promise itself.
  if (!Object.hasOwn(promise, 'constructor')) define('constructor', new Proxy(promise.constructor, {}))
  define('then', checked.then.bind(checked))
  return promise
}

/** Its `then` may be what runs it, as with a query builder. So only the caller's own `then` calls that. */
function checkLazily(thenable: PromiseLike<unknown>, check: Check): PromiseLike<unknown> {
  const then = (onValue?: Handler, onError?: Handler): PromiseLike<unknown> =>
    thenable.then(value => {
      try {
        check(value)
      } catch (error) {
        if (onError) return onError(error)
        throw error
      }
      return onValue ? onValue(value) : value
    }, onError)

  // A proxy may not replace a method that its target has fixed, so such a thenable stands behind the target.
  const hasFixedMethod = Object.values(Object.getOwnPropertyDescriptors(thenable)).some(
    ({ value, writable }) => isFunction(value) && !writable,
  )
  const target = hasFixedMethod ? (Object.create(thenable) as typeof thenable) : thenable
  return new Proxy(target, {
    get(_, key) {
      const member: unknown = Reflect.get(thenable, key)
      if (!isFunction(member) || key === 'constructor') return member
      if (key === 'then') return then
      if (key === 'catch' || key === 'finally')
        return (handler: () => void) => (then() as Promise<unknown>)[key](handler)
      // Methods may use private fields, which a proxy does not have.
      return new Proxy(member, { apply: (_, __, args: unknown[]) => member.apply(thenable, args) })
    },
    set: (_, key, value) => Reflect.set(thenable, key, value),
  })
}

export const checkedWhenAwaited = (result: PromiseLike<unknown>, check: Check): PromiseLike<unknown> =>
  (isPlainPromise(result) ? checkPromise : checkLazily)(result, check)

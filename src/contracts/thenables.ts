// A postcondition must reach whoever awaits a result, and leave the caller all else that the result can do.
import { isFunction, tagOf } from './kinds'

type Check = (value: unknown) => unknown
type Handler = ((value: unknown) => unknown) | null | undefined
type Then = (onValue?: Handler, onError?: Handler) => PromiseLike<unknown>

/** Whether `promise` is a native one with nothing that a promise chained to it would lack. */
function isBare(promise: object, chained: object): boolean {
  const prototype = Object.getPrototypeOf(promise) as object
  return (
    Object.hasOwn(prototype, 'then') && Reflect.ownKeys(promise).every(key => Object.hasOwn(chained, key))
  )
}

/** Its `then` may be what runs it, as with a query builder. So only the caller's own `then` calls that. */
const checkLazily =
  (thenable: PromiseLike<unknown>, check: Check): Then =>
  (onValue, onError) =>
    thenable.then(value => {
      try {
        check(value)
      } catch (error) {
        if (onError) return onError(error)
        throw error
      }
      return onValue ? onValue(value) : value
    }, onError)

/** Has all the members of `thenable`, but is awaited through `then`. */
function standInFor(thenable: PromiseLike<unknown>, then: Then): PromiseLike<unknown> {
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

/** `result` stays untouched, since the function may have handed it to others too. */
export function checkedWhenAwaited(result: PromiseLike<unknown>, check: Check): PromiseLike<unknown> {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const isUnderWay = tagOf(result) === 'Promise' && String(result.then).includes('[native code]')
  if (!isUnderWay) return standInFor(result, checkLazily(result, check))
  const checked = result.then(check)
  return isBare(result, checked) ? checked : standInFor(result, checked.then.bind(checked))
}

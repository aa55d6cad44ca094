// Learns what the subject of a throw assertion throws, or rejects with.
import { NativePromise, Reflect } from '../core/base/intrinsics'
import { wrapped } from '../core/base/patch'
import { shared } from '../core/base/shared'
import { attempt, classNameOf, isObject, isThenable } from '../core/base/values'
import type { ThrowAssertion } from './policy/assertions'
import { currentGuard } from './state'

// eslint-disable-next-line @typescript-eslint/unbound-method -- It is applied to promises, and a test may spy on it.
const { then } = NativePromise.prototype
const observers = shared('observed-subjects', () => new WeakSet<object>())

/** Whether an assertion further out is observing this subject, as when one matcher calls another. */
const isObserved = (subject: unknown): boolean => isObject(subject) && observers.has(subject)

/** Call it only if the assertion handles the promise, since this does. A library's `then` may run its work again. */
export function observePromise(promise: unknown, assertion: ThrowAssertion): void {
  if (!isThenable(promise)) return
  const onRejected = (exception: unknown): void => void (assertion.received = { exception })
  const isNative =
    classNameOf(promise) === 'Promise' &&
    attempt((): unknown => Reflect.apply(then, promise, [undefined, onRejected]))
  if (!isNative) assertion.received = 'unknown'
}

/** A function that stands in for `subject`. `onResult` gets what that returns. */
export function observeCalls(
  subject: object,
  assertion: ThrowAssertion,
  onResult: (result: unknown) => void,
): object {
  const observer = wrapped(subject, (call, args) => {
    const run = (): unknown => call(...args)
    try {
      const guard = currentGuard()
      const result = guard ? guard.runSubject(assertion, run) : run()
      onResult(result)
      return result
    } catch (exception) {
      assertion.received = { exception }
      throw exception
    }
  })
  observers.add(observer)
  return observer
}

/** Notes an assertion for the running test, and returns what is to stand in for its subject. */
export function observeAssertion(matcher: string, args: unknown[], subject: unknown): unknown {
  const guard = currentGuard()
  if (!guard || isObserved(subject)) return subject
  const assertion: ThrowAssertion = {
    expects: /reject/i.test(matcher) ? 'rejection' : 'throw',
    matcher,
    args,
  }
  guard.noteAssertion(assertion)
  function onResult(result: unknown): void {
    if (assertion.expects === 'rejection') observePromise(result, assertion)
  }
  if (typeof subject === 'function') return observeCalls(subject, assertion, onResult)
  onResult(subject)
  return subject
}

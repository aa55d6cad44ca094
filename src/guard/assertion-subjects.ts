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

/** Observes a promise, or the calls of a function. Returns what is to stand in for it. */
export function observeSubject(subject: unknown, assertion: ThrowAssertion): unknown {
  function onResult(result: unknown): void {
    if (assertion.expects === 'rejection') observePromise(result, assertion)
  }
  if (typeof subject === 'function') return observeCalls(subject, assertion, onResult)
  onResult(subject)
  return subject
}

/** The assertions of Jest, Vitest, chai and Node. They do nothing with a function but call it, so a stand-in will do. */
const BUILT_IN = /^(?:toThrow|toThrowError(?:Matching\w+)?|[tT]hrows?|assert\.\w+)$/

/**
 * Runs an assertion with "throw" or "reject" in its name, and notes it for the running test. `run` gets what is to
 * stand in for the subject. Only a function or a promise can throw or reject, so with any other the name means nothing.
 */
export function runAssertion<Result>(
  matcher: string,
  args: unknown[],
  subject: unknown,
  run: (subject: unknown) => Result,
): Result {
  const guard = currentGuard()
  const isFunction = typeof subject === 'function'
  if (!guard || isObserved(subject) || !(isFunction || isThenable(subject))) return run(subject)
  const expects = /reject/i.test(matcher) ? 'rejection' : 'throw'
  const assertion: ThrowAssertion = { expects, matcher, args }
  guard.noteAssertion(assertion)
  if (!isFunction || BUILT_IN.test(matcher)) return run(observeSubject(subject, assertion))

  // A custom matcher may compare or print its subject, so it gets the function itself.
  assertion.receivesLastThrow = true
  const result = guard.runSubject(assertion, () => run(subject))
  if (expects === 'rejection' || isThenable(result)) assertion.received = 'unknown'
  return result
}

// The guard takes the runner's place among the listeners of `process`. The application's own still hear each event.
import { callSite, creatorsOf } from '../../core/base/call-site'
import { isUserCode } from '../../core/base/frames'
import { Reflect } from '../../core/base/intrinsics'
import { builtin } from '../../core/base/node'
import type { Undo } from '../../core/base/patch'
import { isObject, read } from '../../core/base/values'
import type { Sighting } from '../sighting'
import { soleRunningTest, subscribers } from '../subscribers'
import { originOf } from '../work/node/marks'
import type { TestOwner } from '../work/origin'
import { currentOrigin } from '../work/tracker'
import { processSource } from './index'
import type { UncaughtEvent } from './intercept'

/** How a runner listens on `process`. */
export interface RunnerListening {
  /** The name of its listeners. */
  listener: RegExp
  /** Whether it keeps quiet if `process` has another listener. */
  yieldsToListeners: boolean
  /** Watches an unhandled rejection. The returned function says whether a handler came early enough for the runner. */
  watchRejection?(promise: object, test: unknown): () => boolean
}

const types = builtin('util', 'types')?.types
const v8 = builtin('v8', 'promiseHooks')

const isEmittedByHand = (): boolean => isUserCode(creatorsOf(callSite(24))[0])

/** Calls every listener but the runner's. Returns them all if they would have kept the runner quiet. */
function emitToOthers(
  emitter: NodeJS.EventEmitter,
  runner: RunnerListening,
  event: UncaughtEvent,
  args: unknown[],
): object[] {
  const listeners = emitter.rawListeners(event)
  const isOfRunner = ({ name }: { name: string }): boolean => runner.listener.test(name)
  const ofRunner = listeners.find(isOfRunner)

  // A library such as Next.js has put one listener of its own around the others. Calling it would call the runner's.
  const behindWrapper = ofRunner ? [] : emitter.listeners(event).filter(one => !listeners.includes(one))
  if (!ofRunner && (!runner.yieldsToListeners || behindWrapper.some(isOfRunner))) {
    for (const listener of behindWrapper) if (!isOfRunner(listener)) Reflect.apply(listener, emitter, args)
    return []
  }

  let runnerReports = false
  for (const listener of listeners) {
    if (listener !== ofRunner) Reflect.apply(listener, emitter, args)
    else runnerReports = !runner.yieldsToListeners || emitter.listenerCount(event) === 1
  }
  return runnerReports ? [] : listeners
}

export function standInForRunner(emitter: NodeJS.EventEmitter, runner: RunnerListening): Undo {
  const addedBy = new WeakMap<object, TestOwner | undefined>()
  const onNewListener = (_: string, listener: object): unknown =>
    addedBy.set(listener, currentOrigin()?.test ?? soleRunningTest())
  emitter.on('newListener', onNewListener)

  const handledLate = new WeakSet<object>()
  const onHandled = (promise: object): unknown => isObject(promise) && handledLate.add(promise)
  emitter.on('rejectionHandled', onHandled)

  function thisMoment(): Pick<Sighting, 'origin' | 'running'> {
    const { test, sharedWith } = currentOrigin() ?? {}
    return { origin: { test, sharedWith }, running: subscribers.guard?.running }
  }

  // The rejection of a promise that no test has made may be announced several tests after it has settled.
  const settled = new WeakMap<object, ReturnType<typeof thisMoment>>()
  const stopSettled = v8?.promiseHooks.onSettled(promise => {
    if (!originOf(promise)?.test) settled.set(promise, thisMoment())
  }) as Undo | undefined

  processSource.standIn = {
    momentOf(promise) {
      // A library such as bluebird announces its own promises, from a timer that the test has started.
      if (!types?.isPromise(promise) || isEmittedByHand()) return thisMoment()
      return settled.get(promise) ?? { origin: undefined, running: [] }
    },
    emit(event, args, { origin, running }) {
      const byHand = isEmittedByHand()
      const heardBy = emitToOthers(emitter, runner, event, args).map(raw => {
        // Node wraps a listener that was added with `once`.
        const inner = read(raw, 'listener') as object | undefined
        return { addedBy: addedBy.get(inner ?? raw), isOnce: inner !== undefined }
      })
      const promise = event === 'unhandledRejection' && !byHand ? (args[1] as object) : undefined
      const owner = origin?.test ?? soleRunningTest(running)
      return {
        heardBy,
        isEmittedByHand: byHand,
        isHandledLate: promise && (() => handledLate.has(promise)),
        isCancelled: promise && runner.watchRejection?.(promise, owner?.test),
      }
    },
  }

  return () => {
    processSource.standIn = undefined
    stopSettled?.()
    emitter.off('newListener', onNewListener).off('rejectionHandled', onHandled)
  }
}

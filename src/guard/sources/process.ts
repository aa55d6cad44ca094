// Uncaught exceptions and unhandled rejections, which Node announces on `process`.
import { callSite } from '../../core/base/frames'
import { builtin } from '../../core/base/node'
import { NOTHING_TO_UNDO, type Undo, undoAll } from '../../core/base/patch'
import { creatorsOf } from '../../core/base/raw-frames'
import { read } from '../../core/base/values'
import { link } from '../../core/observe/guard-link'
import { isUserCode } from '../../core/observe/throws/crash'
import { originOf, type TestOwner } from '../../core/observe/work/origin'
import type { UncaughtEvent } from '../../core/observe/work/uncaught'
import { type Blame, NO_TEST } from '../policy/blame'
import type { Guard } from '../policy/guard'
import type { Runner } from './runner'

const types = builtin('util', 'types')?.types
const v8 = builtin('v8', 'promiseHooks')

/** Calls every listener but the runner's. Returns them all if they would have kept the runner quiet. */
function emitToOthers(
  emitter: NodeJS.EventEmitter,
  runner: Runner<never>,
  event: UncaughtEvent,
  args: unknown[],
): object[] {
  const listeners = emitter.rawListeners(event)
  const ofRunner = listeners.find(({ name }) => runner.listener.test(name))
  let runnerReports = false
  for (const listener of listeners) {
    if (listener !== ofRunner) Reflect.apply(listener, emitter, args)
    else runnerReports = !runner.yieldsToListeners || emitter.listenerCount(event) === 1
  }
  return runnerReports ? [] : listeners
}

/** Takes the events that no check takes, in the runner's place. */
export function watchProcess<Test extends object>(
  guard: Guard<Test>,
  emitter: NodeJS.EventEmitter,
  runner: Runner<Test>,
): Undo {
  const addedBy = new WeakMap<object, TestOwner | undefined>()
  const onNewListener = (_: string, listener: object): unknown => addedBy.set(listener, guard.currentTest())
  emitter.on('newListener', onNewListener)

  // The rejection of a promise that no test has made may be announced several tests after it has settled.
  const blameAtSettling = new WeakMap<object, Blame<Test>>()
  const stopSettled = v8?.promiseHooks.onSettled(promise => {
    if (!originOf(promise)?.test) blameAtSettling.set(promise, guard.blame())
  }) as Undo | undefined

  function onUncaught(route: UncaughtEvent, args: unknown[], starter: TestOwner | undefined): boolean {
    const isEmittedByHand = isUserCode(creatorsOf(callSite())[0])
    const promise = route === 'unhandledRejection' && !isEmittedByHand ? (args[1] as object) : undefined
    const blame =
      // A library such as bluebird announces its own promises, from a timer that the test has started.
      promise && !starter && types?.isPromise(promise)
        ? (blameAtSettling.get(promise) ?? { record: guard.file, note: NO_TEST })
        : guard.blame(starter)
    const heardBy = emitToOthers(emitter, runner, route, args).map(raw => {
      // Node wraps a listener that was added with `once`.
      const inner = read(raw, 'listener') as object | undefined
      return { addedBy: addedBy.get(inner ?? raw), isOnce: inner !== undefined }
    })
    const isDropped = promise && runner.watchRejection?.(promise, blame.record.test)
    guard.take({ exception: args[0], route, source: 'process', blame, heardBy, isEmittedByHand, isDropped })
    return true
  }

  return undoAll([
    () => emitter.off('newListener', onNewListener),
    stopSettled ?? NOTHING_TO_UNDO,
    link('onUncaught', onUncaught),
  ])
}

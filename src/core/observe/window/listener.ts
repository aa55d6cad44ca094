// The DOM hands a listener's exception to no caller: it fires `error` on the window. Both runners
// fail the run for that, but only while the window has no other `error` listener. So ours takes an
// exception just by being there, must not outlast the checks and the guard, and leaves to hand one on.
import { shared } from '../../base/shared'
import { observations } from '../observation'
import { oversight } from '../overseer'
import { suspectsFor } from '../suspects'
import { carriesException, isReactRehearsal } from './reports'
import { currentWindow, type ErrorListener, type WindowErrorEvent, type WindowErrors } from './current-window'

const state = shared('window', () => ({
  window: undefined as WindowErrors | undefined,
  /** Each added listener, and whether it captures. The runners count calls, so each is removed exactly once. */
  listeners: new Map<ErrorListener, boolean>(),
}))

function add(listener: ErrorListener, capture: boolean): void {
  state.listeners.set(listener, capture)
  state.window?.add(listener, capture)
}

function remove(listener: ErrorListener): void {
  const capture = state.listeners.get(listener)
  if (capture === undefined) return
  state.listeners.delete(listener)
  state.window?.remove(listener, capture)
}

function stopListening(): void {
  if (!state.window) return
  for (const listener of state.listeners.keys()) remove(listener)
  state.window = undefined
}

export function listenOnWindow(): void {
  if (state.window) return
  state.window = currentWindow()
  // It captures, so that it runs before the runner's listener.
  if (state.window) add(onError, true)
}

/** Listens if the guard or some open check counts what the window reports, and otherwise stops. */
export function listenAsNeeded(): void {
  if (oversight.overseer || observations.open.some(observation => observation.countsReported))
    listenOnWindow()
  else stopListening()
}

function handOn(): void {
  stopListening()
  void Promise.resolve().then(listenAsNeeded)
}

/** Lets the application's listeners speak, and then cancels the event so that the DOM does not log it. */
function cancelLast(event: WindowErrorEvent): () => boolean {
  let cancelledByApplication: boolean | undefined
  add(function last(heard) {
    if (heard !== event) return
    remove(last)
    cancelledByApplication = event.defaultPrevented
    event.preventDefault()
  }, false)
  return () => cancelledByApplication ?? event.defaultPrevented
}

function onError(event: WindowErrorEvent): void {
  if (!carriesException(event) || isReactRehearsal()) return
  const { overseer } = oversight
  const exception = event.error
  const suspects = suspectsFor(exception)
  if (overseer && suspects.length === 0) {
    const test = overseer.testOfWork(exception)
    return void overseer.take({ exception, route: 'window', test, isCancelled: cancelLast(event) })
  }
  const counting = suspects.filter(observation => observation.countsReported)
  // What a check opts out of, or the application cancels, is no crash for the guard either.
  for (const { test } of suspects) overseer?.leave(exception, test)
  if (counting.length === 0) return handOn()
  const isCancelled = cancelLast(event)
  for (const observation of counting)
    observation.add({ exception, ownerUnknown: suspects.length > 1, isCancelled })
}

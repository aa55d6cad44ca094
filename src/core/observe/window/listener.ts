// The DOM hands a listener's exception to no caller: it fires `error` on the window. Both runners
// fail the run for that, but only while they count no other `error` listener there. Ours goes uncounted,
// so the runner hears all that it would have heard, but for what a check takes from it.
import { isBrowser } from '../../base/node'
import { NativePromise } from '../../base/promises'
import { shared } from '../../base/shared'
import { read } from '../../base/values'
import { observations } from '../observation'
import { guardLink } from '../guard-link'
import { suspectsFor } from '../suspects'
import { type Listen, newWindow, type WindowErrorEvent } from './current-window'
import { carriesException, isReactRehearsal } from './reports'

const state = shared<{ listen?: Listen; stopHiding?: (() => void) | undefined }>('window', () => ({}))

function reportsInPlaceOfRunner(): boolean {
  const { open } = observations
  return open.length > 0
    ? open.some(({ countsReported }) => countsReported)
    : guardLink.onWindowError !== undefined
}

/** Listens on the current window for as long as that lives. It captures, so as to come before the runner. */
export function listenOnWindow(): void {
  const listen = newWindow()
  listen?.(event => onError(event, listen), { capture: true, isCounted: false })
  state.listen = listen ?? state.listen
  // Chromium calls the runner's listener first all the same. So while we report in its place there, one
  // listener of ours is counted, which keeps the runner quiet.
  if (isBrowser && reportsInPlaceOfRunner()) {
    state.stopHiding ??= state.listen?.(() => {}, { capture: false, isCounted: true })
  } else {
    state.stopHiding?.()
    state.stopHiding = undefined
  }
}

listenOnWindow()

/** Lets the application's listeners speak, and then cancels the event so that the DOM does not log it. */
function cancelLast(event: WindowErrorEvent, listen: Listen, hidesFromRunner: boolean): () => boolean {
  let cancelledByOthers: boolean | undefined
  function last(heard: WindowErrorEvent): void {
    if (heard !== event) return
    stop()
    cancelledByOthers = event.defaultPrevented
    event.preventDefault()
  }
  const stop = listen(last, { capture: false, isCounted: hidesFromRunner })
  // An earlier listener may stop the event.
  void NativePromise.resolve().then(stop)
  return () => cancelledByOthers ?? event.defaultPrevented
}

function onError(event: WindowErrorEvent, listen: Listen): void {
  const { guard, onWindowError } = guardLink
  const exception = event.error
  const suspects = suspectsFor(exception)
  if ((!onWindowError && suspects.length === 0) || !carriesException(event) || isReactRehearsal()) return
  guard?.markHandled(exception)
  if (suspects.length === 0) {
    const isCancelled = cancelLast(event, listen, false)
    // The runner reports what only `onerror` has cancelled. In a browser it is quiet for the guard, which has to then.
    const canBeCancelled = !(isBrowser && read(globalThis, 'onerror'))
    return onWindowError?.(exception, () => canBeCancelled && isCancelled())
  }
  const counting = suspects.filter(observation => observation.countsReported)
  if (counting.length === 0) return
  const isCancelled = cancelLast(event, listen, true)
  for (const observation of counting)
    observation.add({ exception, ownerUnknown: suspects.length > 1, isCancelled })
}

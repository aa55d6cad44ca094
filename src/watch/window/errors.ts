// The DOM hands a listener's exception to no caller: it fires `error` on the window. Both runners
// fail the run for that, but only while they count no other `error` listener there. Ours goes uncounted,
// so the runner hears all that it would have heard, but for what a check takes from it.
import { NativePromise } from '../../core/base/intrinsics'
import { isBrowser } from '../../core/base/node'
import type { Undo } from '../../core/base/patch'
import { shared } from '../../core/base/shared'
import { read } from '../../core/base/values'
import { emitLogged } from '../console'
import { dispatch } from '../dispatch'
import { hasSubscribers, subscribers } from '../subscribers'
import { originOfThrown } from '../work/tracker'
import { type Listen, newWindow, type WindowErrorEvent } from './current-window'
import { carriesException, willReactHandle } from './reports'
import { isOfWorker, unheardErrorOf } from './workers'

const state = shared<{ listen?: Listen; stopListening?: Undo; stopHiding?: Undo | undefined }>(
  'window',
  () => ({}),
)

function reportsInPlaceOfRunner(): boolean {
  const { checks, guard } = subscribers
  return checks.length > 0 ? checks.some(({ countsReported }) => countsReported) : guard !== undefined
}

/** Call it whenever there may be a new window, or the subscribers have changed. */
export function followWindow(): void {
  const listen = newWindow()
  if (listen) {
    state.listen = listen
    state.stopListening = listen(event => onError(event, listen), { capture: true, isCounted: false })
  }
  // Chromium calls the runner's listener first all the same. So while we report in its place there, one
  // listener of ours is counted, which keeps the runner quiet.
  if (isBrowser && reportsInPlaceOfRunner()) {
    state.stopHiding ??= state.listen?.(() => {}, { capture: false, isCounted: true })
  } else {
    state.stopHiding?.()
    state.stopHiding = undefined
  }
}

/** Listens on the current window, and captures so as to come before the runner. */
export function watchWindow(): Undo {
  followWindow()
  return () => state.stopListening?.()
}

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
  if (!hasSubscribers() || !carriesException(event)) return
  // The DOM goes on to log it, which is all that React 18 tells of an error that a boundary catches.
  if (willReactHandle()) return emitLogged(event.error, 'window')
  const exception = isOfWorker(event) ? unheardErrorOf(event) : event.error
  if (isOfWorker(event) && !exception) return
  dispatch({ exception, route: 'window', source: 'window', origin: originOfThrown(exception) }, receiver => {
    const isCancelled = cancelLast(event, listen, receiver === 'check')
    // In a browser, the runner reports an event even if `onerror` has cancelled it. The guard reports in its
    // place there, so it must not let such an event go either.
    const ignoresCancelling = receiver === 'guard' && isBrowser && Boolean(read(globalThis, 'onerror'))
    return { isCancelled: () => !ignoresCancelling && isCancelled() }
  })
}

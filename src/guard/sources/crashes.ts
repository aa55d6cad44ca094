// Crashes, and on request failed assertions, which are seen where they are thrown.
import { isVerdict } from '../../core/base/errors'
import { isInDependency, userFrames } from '../../core/base/frames'
import { nodeProcess } from '../../core/base/node'
import type { Undo } from '../../core/base/patch'
import { isBrokenAssertion, isFailedExpect } from '../../core/judge/special-exceptions'
import { hasOverflowed } from '../../core/observe/throws/debugger'
import type { ThrowListener } from '../../core/observe/throws/listeners'
import { throwsObstacle, throwWatcher, unwatchThrows, watchThrows } from '../../core/observe/throws/throws'
import { usageError } from '../../core/verdict/verdict'
import type { Guard } from '../policy/guard'
import { ExceptionLimit } from './exception-limit'

/** An assertion that fails inside a dependency is left out, since a library may assert and catch on purpose. */
const isUserAssertion = (exception: unknown): exception is object =>
  (isFailedExpect(exception) || isBrokenAssertion(exception) || isVerdict(exception)) &&
  !isInDependency(userFrames(exception)[0] ?? '')

export function watchCrashes(guard: Guard): Undo {
  const source = throwWatcher()?.name ?? 'inspector'
  const limit = new ExceptionLimit()
  const seenAssertions = new WeakSet<object>()
  let seesAssertions = false

  function onAssertion(exception: object, isPolled: boolean): void {
    // Instrumented code may learn only in an outer function that a poller was calling.
    if (isPolled) guard.markHandled(exception)
    if (seenAssertions.has(exception)) return
    seenAssertions.add(exception)
    guard.take({ exception, route: 'assertion', source, expectedBy: isPolled ? 'poller' : undefined })
  }

  const listener: ThrowListener = (look, { depth, isPolled }) => {
    const { exception, kind, expectedBy } = look(seesAssertions ? 'all' : 'crashes') ?? {}
    if (kind === 'crash') guard.take({ exception, route: 'crash', source, expectedBy })
    else if (seesAssertions && !expectedBy && isUserAssertion(exception)) onAssertion(exception, isPolled())
    // A poller's attempts do not count, because their number depends on the machine.
    if (depth > 0 && !isPolled()) limit.count(depth, guard.running)
    if (limit.isReached) unwatchThrows(listener)
  }

  function seeAssertions(isOn: boolean): void {
    // An async callback of a poller is known only by who called it before its `await`.
    if (isOn !== seesAssertions) throwWatcher()?.traceAwaits(isOn)
    seesAssertions = isOn
  }

  function stop(): void {
    seeAssertions(false)
    unwatchThrows(listener)
  }

  /** Watches as the settings say, with a fresh limit. `title` is that of the test which begins, if one does. */
  function restart(title?: string): void {
    if (!guard.settings.crashes) return stop()
    const obstacle = throwsObstacle()
    if (obstacle)
      throw usageError(
        `To see crashes, the guard ${obstacle} To do without crashes, write configureGuard({ crashes: false }).`,
      )
    limit.reset(title)
    seeAssertions(guard.settings.assertions)
    watchThrows(listener)
  }

  function attemptEnded(title: string): void {
    if (hasOverflowed()) limit.noteReached(title)
    restart()
  }

  restart()
  guard.subscribe({ attemptBegan: restart, attemptEnded, settingsChanged: restart })
  return () => {
    stop()
    const notice = limit.noticeFor(guard.file.title)
    if (notice) nodeProcess?.stderr.write(notice)
  }
}

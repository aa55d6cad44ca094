// In a browser, Vitest logs each unhandled exception that it does not report itself. A tool that fails a test for
// any `console.error` would then fail one whose exception is allowed. Vitest's listener comes before all others,
// and such a tool replaces `console.error` for each test, so what is left to patch is `console` itself.
import { callSite, creatorsOf } from '../../core/base/call-site'
import { Reflect } from '../../core/base/intrinsics'
import { patch, type Undo } from '../../core/base/patch'
import { read } from '../../core/base/values'
import { isFrameOf } from '../../watch/libraries'

const SILENT = { error() {} }

function isLoggedByVitest(): boolean {
  const event = read(globalThis, 'event')
  const type = read(event, 'type')
  // The guard does not report an event without an exception, so its log stays.
  if (type !== 'unhandledrejection' && !(type === 'error' && read(event, 'error') !== null)) return false
  const [caller] = creatorsOf(callSite(8))
  return caller !== undefined && isFrameOf('runner', caller)
}

/** Keeps Vitest from logging what the guard reports or allows. If Vitest logs in another way, it merely shows again. */
export function muteErrorLog(): Undo {
  let current = globalThis.console
  const get = (): unknown => (isLoggedByVitest() ? SILENT : current)
  const set = (value: Console): void => void (current = value)
  const undo = patch('Vitest: globalThis.console', globalThis, 'console', { get, set, configurable: true })
  return () => {
    if (Reflect.getOwnPropertyDescriptor(globalThis, 'console')?.get !== get) return
    undo()
    // What a test has assigned in the meantime stays.
    globalThis.console = current
  }
}

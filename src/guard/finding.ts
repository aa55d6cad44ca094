import type { Stray } from '../core/observe/overseer'

/** An exception that the guard has seen, before anyone asks whether it is to be reported. */
export interface Finding {
  exception: unknown
  route: Stray['route'] | 'crash'
  /** It was seen where it was thrown. Unless it turns up again, something has caught it. */
  atThrow: boolean
  /** What the reader needs to know about whose it is. */
  note?: string | undefined
  /** Whether the application has cancelled it on the window, or the test's own listener has heard it. */
  isLeftAlone?: (() => boolean) | undefined
  /** Whether a rejection has got a handler after all. */
  isHandled?: (() => boolean) | undefined
}

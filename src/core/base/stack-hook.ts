import { NativeError } from './call-site'
import { threadGlobal } from './node'
import { type Around, type Undo, undoAll, wrapCalls } from './patch'
import { read } from './values'

// Node formats a stack with the hook of the error's realm, or else with that of the thread.
const ERROR_CLASSES = [...new Set([NativeError, threadGlobal().Error])]

/** Whether a hook formats stacks, as a runner's does to apply source maps. */
export const hasStackHook = (): boolean =>
  ERROR_CLASSES.some(owner => typeof read(owner, 'prepareStackTrace') === 'function')

/** Has `around` take each call of that hook, whose arguments are the error and its frames. */
export const wrapStackFormatting = (around: Around): Undo =>
  undoAll(
    ERROR_CLASSES.map(owner => wrapCalls('Error.prepareStackTrace', owner, 'prepareStackTrace', around)),
  )

import { type Undo, undoAll } from '../../core/base/patch'
import { link } from '../../core/observe/guard-link'
import type { Guard } from '../policy/guard'
import { currentFile } from '../state'

/** Makes the guard known to the checks, which report what they have judged or lost, and to the public API. */
export function linkToChecks(guard: Guard): Undo {
  currentFile.guard = guard
  return undoAll([link('guard', guard), () => (currentFile.guard = undefined)])
}

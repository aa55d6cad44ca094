import { isAbsolute } from 'node:path'
import { framesOf, isInDependency, lineOf, locationOf } from '../core/base/frames'
import { labelledLocations, THROWN_HERE } from '../core/verdict/throwing-line'
import { relativePath } from '../relative-path'
import { isVerdictName } from './assertions'
import type { EntryError } from './entry'

/** The `path:line` in user code that threw. A verdict's stack may begin with its check, so there the label counts. */
export function thrownAt(error: EntryError, root: string): string | undefined {
  const locations = isVerdictName(error.name)
    ? labelledLocations(error, THROWN_HERE).flat()
    : framesOf(error).map(locationOf)
  const inUserCode = locations.find(location => isAbsolute(location) && !isInDependency(location))
  return inUserCode && relativePath(root, lineOf(inUserCode))
}

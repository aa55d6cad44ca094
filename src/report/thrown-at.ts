import { isAbsolute } from 'node:path'
import { framesOf, isInDependency, lineOf } from '../core/base/frames'
import { relativePath } from '../core/base/paths'
import { isVerdictName } from '../core/base/verdict-name'
import { labelledLocations, STARTED_HERE, THROWN_HERE } from '../core/verdict/throwing-line'
import type { EntryError } from './entry'

function lineInUserCode(locations: string[], root: string): string | undefined {
  const inUserCode = locations.find(location => isAbsolute(location) && !isInDependency(location))
  return inUserCode && relativePath(root, lineOf(inUserCode))
}

/** The `path:line` in user code that threw. A verdict's stack may begin with its check, so there the label counts. */
export function thrownAt(error: EntryError, root: string): string | undefined {
  const locations = isVerdictName(error.name)
    ? labelledLocations(error, THROWN_HERE).flat()
    : framesOf(error).map(({ location }) => location)
  return lineInUserCode(locations, root)
}

/** The `path:line` in user code that started the work which a verdict lists. */
export const startedAt = (error: EntryError, root: string): string | undefined =>
  isVerdictName(error.name) ? lineInUserCode(labelledLocations(error, STARTED_HERE).flat(), root) : undefined

import { isAbsolute } from 'node:path'
import { framesOf, isInPackage, lineOf, locationOf } from '../core/base/frames'
import { THROWN_HERE } from '../core/verdict/throwing-line'
import { relativePath } from '../relative-path'
import { isVerdictName } from './assertions'
import type { EntryError } from './entry'

/** The `path:line` in own code that threw. A verdict's stack may begin with its check, so there the label counts. */
export function thrownAt(error: EntryError, root: string): string | undefined {
  const frames = framesOf(error)
  const start = isVerdictName(error.name) ? frames.findIndex(frame => frame.includes(THROWN_HERE)) : 0
  const locations = start === -1 ? [] : frames.slice(start).map(locationOf)
  const own = locations.find(location => isAbsolute(location) && !isInPackage(location))
  return own && relativePath(root, lineOf(own))
}

import { framesOf, isInDependency, lineOf } from '../base/frames'

export const THROWN_HERE = 'thrown here'
export const STARTED_HERE = 'started here'

/** The `path:line:column` of each frame that a verdict's stack lists under `label`, one list for that label and each later one. */
export function labelledLocations(verdict: object, label: string): string[][] {
  const frames = framesOf(verdict)
  const start = frames.findIndex(({ text }) => text.includes(`[${label}]`))
  if (start === -1) return []
  const lists: string[][] = []
  for (const { text, location } of frames.slice(start)) {
    if (lists.length === 0 || /^\s+at \[/.test(text)) lists.push([])
    lists.at(-1)?.push(location)
  }
  return lists
}

/**
 * The `path:line:column` in user code where a verdict's exception was thrown. Nothing if that is
 * unknown, or is the check's line, which the runner shows anyway.
 */
export function throwingLocation(verdict: Error): string | undefined {
  const [thrown = []] = labelledLocations(verdict, THROWN_HERE)
  const location = thrown.find(candidate => !isInDependency(candidate))
  const isLineOfCheck = location && lineOf(location) === lineOf(framesOf(verdict)[0]?.location ?? '')
  return isLineOfCheck ? undefined : location
}
